// Running jobs, and presenting their results.
import { call, follow, post } from "./api.js";
import { byId } from "./controls.js";
import { amount, button, fullDigits } from "./dom.js";
import { attempt } from "./errors.js";
import { restoreFields } from "./form.js";
import { SiteMover } from "./moving.js";
import { readOrder, sitesCsv } from "./order.js";
import { showPlan } from "./plan.js";
import { showCounts, showDownloads } from "./results.js";
import { say, stage } from "./stage.js";
import { save, state } from "./state.js";

/** @import { Job, Order } from "./api.js" */
/** @import { Run, RunKind } from "./state.js" */
/** @import { PlanView } from "./views" */

/** A sweep goes up to twice the count in the form, and at least this far. */
const minSweepEnd = 10;

/** A sweep to a higher count takes larger steps, so that it stays quick. */
const maxSweepSteps = 15;

/** The significant digits of the gap while a job runs. */
const gapDigits = 2;

/** A larger gap would be shown as 100%, which rules out nothing. */
const uselessGap = 0.99;

/** @type {Set<string>} The ids of the jobs that are being followed. */
const followed = new Set();

export function solve() {
  return submit("plan", readOrder());
}

/** Solves for a range of counts. */
export function sweep() {
  const order = readOrder();
  const asked = parseInt(String(order.count)) || 0;
  const end = Math.max(minSweepEnd, 2 * asked);
  const step = Math.ceil(end / maxSweepSteps);
  const counts = Array.from({ length: Math.ceil(end / step) }, (_, k) => (k + 1) * step);

  delete order.baseline;
  return submit("sweep", { ...order, command: "sweep", count: counts.join(",") });
}

/** Stops the page's jobs that still run. Each keeps its best plan. */
export function stop() {
  const current = [...followed].filter((id) => id === state.plan?.id || id === state.sweep?.id);
  return Promise.all(current.map((id) => post(`/v1/jobs/${id}/stop`)));
}

/**
 * Takes a result off the page and out of the service.
 * @param {RunKind} kind
 */
export function forget(kind) {
  // If this call fails, the job is gone already or will expire.
  const run = state[kind];
  if (run) call(`/v1/jobs/${run.id}`, { method: "DELETE" }).catch(() => {});
  state[kind] = null;
  save();

  if (kind === "plan") {
    byId("saving").hidden = true;
    byId("panel").replaceChildren();
  } else {
    byId("counts").hidden = true;
  }
}

/**
 * Follows a job to its end, and shows its result unless another has taken its place meanwhile.
 * @param {RunKind} kind
 */
export async function resume(kind) {
  const run = state[kind];
  if (!run) return;

  const isCurrent = () => state[kind] === run;
  followed.add(run.id);
  byId("stop").hidden = false;
  try {
    const job = await follow(run.id, progressListener(isCurrent));
    if (!isCurrent()) return;
    const view = await call(`/page/jobs/${run.id}/view`);
    if (!isCurrent()) return;

    if (kind === "plan") {
      await presentPlan(run, view, job);
    } else {
      showCounts(run, view, { onChoose: solveFor, onClose: () => forget("sweep") });
      say("Each further site gains less. Pick a count to solve for.");
    }
  } catch (failure) {
    if (!isCurrent()) return;
    state[kind] = null;
    save();
    if (kind === "plan") stage.sketch([]);
    throw failure;
  } finally {
    followed.delete(run.id);
    byId("stop").hidden = followed.size === 0;
  }
}

/**
 * @param {RunKind} kind
 * @param {Order} order
 */
async function submit(kind, order) {
  const { id } = await post("/v1/jobs", order);
  await replaceRun(kind, { id, order });
}

/**
 * @param {RunKind} kind
 * @param {Run} run
 */
async function replaceRun(kind, run) {
  forget(kind);
  state[kind] = run;
  save();
  await resume(kind);
}

/** @param {number} count */
function solveFor(count) {
  state.fields.count = String(count);
  restoreFields();
  attempt(solve);
}

/**
 * Shows each state of a job for as long as it is the page's current one. Its sites are drawn only when they change.
 * @param {() => boolean} isCurrent
 * @returns {(job: Job) => void}
 */
function progressListener(isCurrent) {
  let drawnSites = "";
  return (job) => {
    if (!isCurrent()) return;
    say(describeProgress(job));
    if (job.sites && String(job.sites) !== drawnSites) {
      drawnSites = String(job.sites);
      stage.sketch(job.sites);
    }
  };
}

/** @param {Job} job */
function describeProgress(job) {
  const activity = `Working: ${job.stage ?? "waiting for its turn"}.`;
  if (job.objective === null) return activity;

  const proof = job.gap === null || job.gap > uselessGap ? "" : `, proven within ${amount(100 * job.gap, gapDigits)}%`;
  return `${activity} Best cost so far ${amount(job.objective, fullDigits)}${proof}.`;
}

/**
 * @param {Run} run
 * @param {PlanView} view
 * @param {Job} job
 */
async function presentPlan(run, view, job) {
  const canMove = view.axes.length === 2;
  if (view.map) {
    const mover = new SiteMover(run, view, job.objective, (moved) => replaceRun("plan", moved));
    await stage.showPlan(view.map, view.sites, view.unit, canMove ? mover.onDrag : null);
  }

  const select = showPlan(byId("panel"), view, stage.map, (site) => siteActions(view, site));
  showDownloads(run, view);

  if (run.order.command === "evaluate") {
    const moved = view.sites.findIndex(({ figures }) => figures.id === run.movedSite);
    if (moved >= 0) select(moved);
    say(`With the site moved, the cost is ${amount(job.objective ?? 0, fullDigits)}.`);
  } else {
    const [proof] = view.sentences;
    say(canMove ? `${proof} Drag a site to see what changes.` : proof);
  }
}

/**
 * @param {PlanView} view
 * @param {number} site
 */
function siteActions(view, site) {
  if (view.sites[site].figures.existing) return [];
  return [button("Pin it and solve the rest", () => attempt(() => pin(view, site)))];
}

/**
 * Makes a site one of the existing ones, and solves again.
 * @param {PlanView} view
 * @param {number} site
 */
function pin(view, site) {
  const all = view.sites.map(({ figures }) => figures);
  const pinned = all.filter(({ existing }, index) => existing || index === site);

  // Only a site from a list can have limits and a cost of its own. Any other follows the form.
  const withOwnData = "existing" in state.files || "candidates" in state.files;
  state.pinned = sitesCsv(view.axes, pinned, { withOwnData });
  byId("unpin").hidden = false;
  return solve();
}
