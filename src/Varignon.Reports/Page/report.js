// Draws the view that the report holds.
import { el } from "./dom.js";
import { PlanMap } from "./map.js";
import { showPlan } from "./plan.js";
import { showSweep } from "./sweep.js";

const held = (/** @type {string} */ id) => JSON.parse(document.getElementById(id)?.textContent ?? "");

/** @type {import("./views").PlanView | import("./views").SweepView} */
const shown = held("view");
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
if ("series" in shown) {
  main.className = "sweep";
  showSweep(main, shown);
} else {
  const [stage, panel] = [el("div", { class: "stage" }), el("div", { class: "panel" })];
  main.className = shown.map ? "plan" : "figures";
  main.append(shown.map ? stage : "", panel);
  const map = shown.map && new PlanMap(stage, shown.map.extent, held("outlines"));
  showPlan(panel, shown, map);
  if (shown.map) await map?.show(shown.map, shown.sites, shown.unit);
}
document.body.dataset.drawn = "true";
