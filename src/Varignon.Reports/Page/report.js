// Draws the view that a report holds.
import { el } from "./dom.js";
import { PlanMap } from "./map.js";
import { showPlan } from "./plan.js";
import { showSweep } from "./sweep.js";

/** @import { PlanView, SweepView } from "./views" */

/**
 * The data in one of the report's script elements.
 * @param {"view" | "outlines"} id
 */
function embedded(id) {
  return JSON.parse(document.getElementById(id)?.textContent ?? "");
}

/**
 * @param {HTMLElement} main
 * @param {PlanView} view
 */
async function drawPlanReport(main, view) {
  const panel = el("div", { class: "panel" });
  if (!view.map) {
    main.className = "figures";
    main.append(panel);
    showPlan(panel, view, null);
    return;
  }

  const stage = el("div", { class: "stage" });
  main.className = "plan";
  main.append(stage, panel);
  const map = new PlanMap(stage, view.map.extent, embedded("outlines"));
  showPlan(panel, view, map);
  await map.show(view.map, view.sites, view.unit);
}

async function drawReport() {
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  /** @type {PlanView | SweepView} */
  const view = embedded("view");
  if ("series" in view) {
    main.className = "sweep";
    showSweep(main, view);
  } else {
    await drawPlanReport(main, view);
  }

  // Tests, and programs that print a report, wait for this.
  document.body.dataset.drawn = "true";
}

await drawReport();
