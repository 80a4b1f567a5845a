// Running jobs, showing their results, and moving a plan's sites.
import { call, follow, post, Refusal } from "./api.js";
import { amount, button, distance } from "./dom.js";
import { byId, readOrder, restore, showError } from "./form.js";
import { showPlan } from "./plan.js";
import { showCounts, showSaving, sitesTable } from "./results.js";
import { say, stage } from "./stage.js";
import { save, state } from "./state.js";

/** @import { Job, Order } from "./api.js" */
/** @import { Run } from "./state.js" */
/** @import { Place, PlanView } from "./views" */

/** The jobs that Stop would end. @type {Set<string>} */
const running = new Set();

/** Runs one of the page's actions, and shows its refusal. @param {() => Promise<unknown>} action */
export async function attempt(action) {
  showError(null);
  try {
    await action();
  } catch (failure) {
    if (!(failure instanceof Refusal)) throw failure;
    showError(failure.details);
    say("That could not be done; the form says why.");
  }
}

export const stop = () =>
  Promise.all(
    [...running]
      .filter((id) => id === state.plan?.id || id === state.sweep?.id)
      .map((id) => post(`/v1/jobs/${id}/stop`)),
  );

/** Takes a result off the page and out of the service. @param {"plan" | "sweep"} kind */
export function forget(kind) {
  if (state[kind]) call(`/v1/jobs/${state[kind].id}`, { method: "DELETE" }).catch(() => {});
  state[kind] = null;
  byId(kind === "plan" ? "saving" : "counts").hidden = true;
  if (kind === "plan") byId("panel").replaceChildren();
  save();
}

/** @type {(kind: "plan" | "sweep", order: Order) => Promise<void>} */
async function submit(kind, order) {
  const { id } = await post("/v1/jobs", order);
  forget(kind);
  state[kind] = { id, order };
  save();
  await resume(kind);
}

export const solve = () => submit("plan", readOrder());

/** Counts up to twice the one asked for, in at most some fifteen steps. */
export function sweep() {
  const order = readOrder();
  const most = Math.max(10, 2 * (parseInt(String(order.count)) || 5));
  const step = Math.ceil(most / 15);
  delete order.baseline;
  return submit("sweep", {
    ...order,
    command: "sweep",
    count: Array.from({ length: Math.ceil(most / step) }, (_, k) => (k + 1) * step).join(),
  });
}

/** Follows a job to its end, and shows its result unless another has taken its place. @param {"plan" | "sweep"} kind */
export async function resume(kind) {
  const run = state[kind];
  if (!run) return;
  let drawn = "";
  const tell = (/** @type {Job} */ { stage: doing, objective, gap, sites }) => {
    if (state[kind] !== run) return;
    const proof = gap === null ? "" : `, proven within ${amount(100 * gap, 2)}%`;
    say(
      `Working: ${doing ?? "waiting for its turn"}.${objective === null ? "" : ` Best cost so far ${amount(objective, 7)}${proof}.`}`,
    );
    if (sites && drawn !== (drawn = String(sites))) stage.sketch(sites);
  };

  running.add(run.id);
  byId("stop").hidden = false;
  try {
    const job = await follow(run.id, tell);
    const view = state[kind] === run && (await call(`/page/jobs/${run.id}/view`));
    if (state[kind] !== run) return;
    if (kind === "plan") return await present(run, view, job);
    showCounts(run, view, solveFor, () => forget("sweep"));
    say("Each further site gains less. Pick a count to solve for.");
  } catch (failure) {
    if (state[kind] !== run) return;
    state[kind] = null;
    save();
    if (kind === "plan") stage.sketch([]);
    throw failure;
  } finally {
    running.delete(run.id);
    byId("stop").hidden = running.size === 0;
  }
}

/** @param {number} count */
function solveFor(count) {
  state.fields.count = `${count}`;
  restore();
  attempt(solve);
}

/** @type {(run: Run, view: PlanView, job: Job) => Promise<void>} */
async function present(run, view, job) {
  const canMove = view.axes.length === 2;
  const withTerms = "existing" in state.files || "candidates" in state.files;
  const pin = (/** @type {number} */ site) => {
    state.pinned = sitesTable(
      view.axes,
      view.sites.map(({ figures }) => figures).filter(({ existing }, k) => existing || k === site),
      withTerms,
    );
    byId("unpin").hidden = false;
    return solve();
  };
  if (view.map) await stage.show(view.map, view.sites, view.unit, false, canMove ? mover(run, view, job) : null);
  const select = showPlan(byId("panel"), view, stage.map, (site) =>
    view.sites[site].figures.existing ? [] : [button("Pin it and solve the rest", () => attempt(() => pin(site)))],
  );
  showSaving(run, view);
  const moved = view.sites.findIndex(({ figures }) => figures.id === lastMoved);
  if (run.order.command === "evaluate" && moved >= 0) select(moved);
  say(
    run.order.command === "evaluate"
      ? `With the site moved, the cost is ${amount(job.objective ?? 0, 7)}.`
      : `${view.sentences[0]}${canMove ? " Drag a site to see what changes." : ""}`,
  );
}

let lastMoved = "";

/** While a site is dragged, its latest place is priced as fast as the service answers. Dropped, the plan is evaluated in full. @type {(run: Run, view: PlanView, job: Job) => (site: number, place: Place, isDropped: boolean) => void} */
function mover(run, view, job) {
  /** @type {object | null} */
  let wanted = null;
  let [isBusy, isOver] = [false, false];
  const price = async () => {
    for (isBusy = true; wanted;) {
      const asked = wanted;
      wanted = null;
      const moved = await post(`/page/jobs/${run.id}/move`, asked).catch(() => null);
      if (!moved || isOver) continue;
      const change = 100 * (moved.objective / (job.objective || NaN) - 1);
      const cost =
        moved.objective === null
          ? ""
          : `Cost ${amount(moved.objective, 7)}${Number.isFinite(change) ? ` (${change < 0 ? "" : "+"}${change.toFixed(2)}%)` : ""}. `;
      say(
        `${cost}Mean distance ${distance(moved.meanDistance, view.unit)}.${moved.ignoresLimits ? " Load limits apply once you let go." : ""}`,
      );
    }
    isBusy = false;
  };

  const drop = async (/** @type {number} */ site, /** @type {object} */ asked) => {
    try {
      const { id, coordinates } = await post(`/page/jobs/${run.id}/move`, asked);
      const sites = view.sites
        .map(({ figures }, k) => (k === site ? { ...figures, id, coordinates } : figures))
        .filter(({ existing }) => !existing);
      /** @type {Order} */
      const order = {
        ...run.order,
        command: "evaluate",
        sites: { name: "sites.csv", text: sitesTable(view.axes, sites, false) },
      };
      delete order.timeLimit;
      delete order.count;
      say("Checking the moved site.");

      // The plan stays until the move is known to be allowed.
      const tried = await post("/v1/jobs", order);
      await follow(tried.id, () => {});
      if (state.plan !== run) return;
      forget("plan");
      [state.plan, lastMoved] = [{ id: tried.id, order }, id];
      save();
      await resume("plan");
    } catch (failure) {
      isOver = false;
      stage.map?.showSites(view.sites);
      throw failure;
    }
  };

  return (site, place, isDropped) => {
    const asked = { site, coordinates: stage.coordinates(place) };
    [wanted, isOver] = [isDropped ? null : asked, isDropped];
    if (isDropped) attempt(() => drop(site, asked));
    else if (!isBusy) price();
  };
}
