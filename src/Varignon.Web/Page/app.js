// Ties the page's controls to its actions.
import { post, Refusal, upload } from "./api.js";
import { byId, isColumnControl } from "./controls.js";
import { amount, fullDigits, paragraphs } from "./dom.js";
import { startDrawing } from "./drawing.js";
import { attempt } from "./errors.js";
import { forgetColumns, refreshForm, rememberField, restoreFields, showColumns, showUnit } from "./form.js";
import { forget, resume, solve, stop, sweep } from "./jobs.js";
import { previewOrder } from "./order.js";
import { say, stage } from "./stage.js";
import { save, state } from "./state.js";

/** @import { Preview } from "./views" */

const sampleName = "german-towns.csv";

/** @type {Promise<unknown>} The end of the uploads and previews under way, which a job waits for. */
let reading = Promise.resolve();

/** @type {(() => void) | null} Ends the drawing under way. */
let finishDrawing = null;

/**
 * Runs an upload or a preview after those before it.
 * @param {() => Promise<unknown>} action
 */
function inTurn(action) {
  // Even a bug must not break the chain, or nothing could be read again.
  reading = reading.then(() => attempt(action)).catch((failure) => say(String(failure)));
  return reading;
}

/**
 * Changes the inputs. That outdates the results, and calls for a new preview.
 * @param {() => unknown} edit
 * @param {{ refit?: boolean }} options With `refit` the map is framed anew, as the demand may be elsewhere now.
 */
function changeInputs(edit, { refit = false } = {}) {
  inTurn(async () => {
    await edit();
    forget("plan");
    forget("sweep");
    await preview({ refit });
  });
}

/**
 * Reads the files, and shows their points.
 * @param {{ refit: boolean }} options
 */
async function preview({ refit }) {
  refreshForm(removeFile);
  if (!state.files.demand) return;

  say("Reading.");
  try {
    /** @type {Preview} */
    const { columns, chosen, load, notes, warnings, map } = await post("/page/preview", previewOrder());
    showColumns(columns, chosen);
    byId("notes").replaceChildren(...paragraphs(notes, "quiet"), ...paragraphs(warnings, "warning"));
    byId("load").textContent = `All points together have a load of ${amount(load, fullDigits)}.`;
    showUnit(map?.extent.isGeographic ?? false);
    if (map) await stage.showProblem(map, { refit });
    say("Choose what you want, and press Solve.");
  } catch (failure) {
    byId("notes").replaceChildren();
    if (failure instanceof Refusal) showColumns(failure.problem.columns ?? [], {});
    throw failure;
  } finally {
    refreshForm(removeFile);
  }
}

/**
 * Uploads the file of an option. What was corrected, drawn or pinned in its place is dropped.
 * @param {string} option
 * @param {string} name
 * @param {Blob | Promise<Blob>} content
 */
function addFile(option, name, content) {
  const isDemand = option === "demand";
  async function edit() {
    say(`Loading ${name}.`);
    state.files[option] = await upload(name, await content);
    if (isDemand) forgetColumns();
    if (isDemand || option === "forbidden") state.areas = [];
    if (isDemand || option === "existing") state.pinned = null;
  }
  changeInputs(edit, { refit: isDemand });
}

/** @param {string} option */
function removeFile(option) {
  changeInputs(() => delete state.files[option]);
}

function loadSample() {
  const content = fetch(`/page/${sampleName}`).then((response) => response.blob());
  addFile("demand", sampleName, content);
}

function eraseAreas() {
  changeInputs(() => {
    state.areas = [];
  });
}

function unpinSites() {
  changeInputs(() => {
    state.pinned = null;
  });
}

function toggleDrawing() {
  if (finishDrawing) {
    finishDrawing();
  } else if (!stage.map) {
    say("First drop a file, so that there is a map to draw on.");
  } else if (state.files.forbidden) {
    say("Remove the file of forbidden areas first; drawn ones would take its place.");
  } else {
    byId("draw").textContent = "Finish the area";
    say("Click the area's corners, then Finish. By keyboard: move the map with the arrows, and Enter sets a corner.");
    finishDrawing = startDrawing(stage.map, keepArea);
  }
}

/** @param {import("./views").Place[] | null} ring */
function keepArea(ring) {
  finishDrawing = null;
  byId("draw").textContent = "Draw a forbidden area";
  if (ring) changeInputs(() => state.areas.push(ring));
  else say("An area needs three corners.");
}

/**
 * Starts a job once the inputs are complete and read.
 * @param {() => Promise<void>} job
 */
async function start(job) {
  finishDrawing?.();
  await reading;
  await attempt(async () => {
    if (!state.files.demand)
      throw new Refusal({ detail: "Drop a file first, or try the sample.", options: ["demand"] });
    await job();
  });
}

/**
 * The option whose file field holds the target of an event.
 * @param {Event} event
 */
function fileOptionAt({ target }) {
  const field = target instanceof Element ? target.closest("[data-file]") : null;
  return field?.getAttribute("data-file") ?? null;
}

/** @param {Event} event */
function onFieldChange(event) {
  const control = /** @type {HTMLInputElement} */ (event.target);
  const fileOption = fileOptionAt(event);
  if (fileOption) {
    const file = control.files?.[0];
    if (file) addFile(fileOption, file.name, file);

    // Emptied, the control reports a change when the same file is chosen again.
    control.value = "";
    return;
  }

  rememberField(control);
  refreshForm(removeFile);
  showUnit(stage.view?.extent.isGeographic ?? false);

  // Choosing the kind of coordinates only shows other fields. The file is read again when those are filled in.
  if (isColumnControl(control) && control.id !== "axes") changeInputs(() => {}, { refit: true });
}

/** A file that is dropped on a file field is for that field, and anywhere else it is the demand. */
function listenForDrops() {
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    const file = event.dataTransfer?.files[0];
    if (file) addFile(fileOptionAt(event) ?? "demand", file.name, file);
  });
}

byId("form").addEventListener("change", onFieldChange);
byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  start(solve);
});
byId("sweep").addEventListener("click", () => start(sweep));
byId("stop").addEventListener("click", () => attempt(stop));
byId("sample").addEventListener("click", loadSample);
byId("draw").addEventListener("click", toggleDrawing);
byId("erase").addEventListener("click", eraseAreas);
byId("unpin").addEventListener("click", unpinSites);
listenForDrops();

// After a reload, the page goes on where it was.
restoreFields();
save();
await inTurn(() => preview({ refit: true }));
if (stage.map) await attempt(() => Promise.all([resume("plan"), resume("sweep")]));
