// Ties the page's controls to its actions.
import { post, Refusal, upload } from "./api.js";
import { amount, paragraphs } from "./dom.js";
import { startDrawing } from "./drawing.js";
import { byId, forgetColumns, note, readOrder, refresh, restore, showColumns, showUnit } from "./form.js";
import { attempt, forget, resume, solve, stop, sweep } from "./jobs.js";
import { say, stage } from "./stage.js";
import { save, state } from "./state.js";

/** The upload or reading under way, which Solve waits for. @type {Promise<unknown>} */
let reading = Promise.resolve();
/** Ends the drawing under way. @type {(() => void) | null} */
let finishDrawing = null;

const inTurn = (/** @type {() => Promise<unknown>} */ action) =>
  (reading = reading.then(() => attempt(action)).catch((failure) => say(String(failure))));
const update = () => refresh((option) => change(() => delete state.files[option]));

/** Reads the files, and shows their points. @param {boolean} anew Whether the demand may be elsewhere now. */
async function preview(anew) {
  update();
  if (!state.files.demand) return;
  say("Reading.");
  try {
    const order = readOrder(true);
    delete order.baseline;
    const { columns, chosen, load, notes, warnings, map } = await post("/page/preview", order);
    showColumns(columns, chosen);
    byId("notes").replaceChildren(...paragraphs(notes, "quiet"), ...paragraphs(warnings, "warning"));
    byId("load").textContent = `All points together have a load of ${amount(load, 7)}.`;
    showUnit(map?.extent.isGeographic);
    if (map) await stage.show(map, [], null, anew, null);
    say("Choose what you want, and press Solve.");
  } catch (failure) {
    byId("notes").replaceChildren();
    if (failure instanceof Refusal) showColumns(failure.details.columns ?? [], {});
    throw failure;
  } finally {
    update();
  }
}

/** Changes the inputs, which outdates the results. @type {(edit: () => unknown, anew?: boolean) => void} */
function change(edit, anew = false) {
  inTurn(async () => {
    await edit();
    forget("plan");
    forget("sweep");
    await preview(anew);
  });
}

/** @type {(option: string, name: string, content: Blob | Promise<Blob>) => void} */
function take(option, name, content) {
  change(async () => {
    say(`Loading ${name}.`);
    state.files[option] = await upload(name, await content);
    if (option === "demand") forgetColumns();
    if (option === "demand" || option === "forbidden") state.areas = [];
    if (option === "demand" || option === "existing") state.pinned = null;
  }, option === "demand");
}

function draw() {
  if (finishDrawing) return finishDrawing();
  if (!stage.map) return say("First drop a file, so that there is a map to draw on.");
  if (state.files.forbidden) return say("Remove the file of forbidden areas first; drawn ones would take its place.");
  byId("draw").textContent = "Finish the area";
  say("Click the area's corners, then Finish. By keyboard: move the map with the arrows, and Enter sets a corner.");
  finishDrawing = startDrawing(stage.map, (ring) => {
    [finishDrawing, byId("draw").textContent] = [null, "Draw a forbidden area"];
    if (ring) change(() => state.areas.push(ring));
    else say("An area needs three corners.");
  });
}

/** @param {() => Promise<void>} job */
async function start(job) {
  finishDrawing?.();
  await reading;
  await attempt(() =>
    state.files.demand
      ? job()
      : Promise.reject(new Refusal({ detail: "Drop a file first, or try the sample.", options: ["demand"] })),
  );
}

byId("form").addEventListener("change", ({ target }) => {
  const control = /** @type {HTMLInputElement} */ (target);
  const option = /** @type {HTMLElement | null} */ (control.closest("[data-file]"))?.dataset.file;
  if (option) {
    if (control.files?.length) take(option, control.files[0].name, control.files[0]);
    control.value = "";
    return;
  }
  note(control);
  update();
  showUnit(stage.view?.extent.isGeographic ?? false);
  if (control.closest("#columns") && control.id !== "axes") change(() => {}, true);
});
byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  start(solve);
});

/** @type {Record<string, () => unknown>} */
const clicks = {
  sample: () =>
    take(
      "demand",
      "german-towns.csv",
      fetch("/page/german-towns.csv").then((response) => response.blob()),
    ),
  sweep: () => start(sweep),
  stop: () => attempt(stop),
  draw,
  erase: () => change(() => (state.areas = [])),
  unpin: () => change(() => (state.pinned = null)),
};
for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);

document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  const file = event.dataTransfer?.files[0];
  const field = event.target instanceof Element ? event.target.closest("[data-file]") : null;
  if (file) take(field?.getAttribute("data-file") ?? "demand", file.name, file);
});

restore();
save();
await inTurn(() => preview(true));
if (stage.map) await attempt(() => Promise.all([resume("plan"), resume("sweep")]));
