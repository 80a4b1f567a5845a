// A sweep's charts, tables and small maps.
import { lineChart } from "./charts.js";
import { el, howToRepeat, paragraphs, section, titledTable } from "./dom.js";

/** @import { CountPoint, SweepView } from "./views" */

/** @type {(view: SweepView) => HTMLElement} */
export function sweepCharts({ series, unit }) {
  /** @type {(key: keyof CountPoint, name: string, dashed?: boolean) => import("./charts.js").Line[]} */
  const lines = (key, name, dashed = false) =>
    series.map(({ label, colour, points }) => ({
      label: series.length === 1 ? name : dashed ? `${label}: ${name.toLowerCase()}` : label,
      colour: dashed && series.length === 1 ? "#d55e00" : colour,
      dashed,
      points: points
        .filter((point) => point[key] !== null)
        .map((point) => ({ x: point.count, y: Number(point[key]), marked: key === "objective" && point.isCheapest })),
    }));
  return el(
    "div",
    { class: "charts" },
    lineChart("Objective", [...lines("objective", "Plan"), ...lines("bound", "Proven bound", true)]),
    lineChart("Gain from each further site", lines("gain", "Gain")),
    lineChart(`Mean distance${unit ? ` (${unit})` : ""}`, [
      ...lines("mean", "Points solved for"),
      ...lines("holdout", "Points held out", true),
    ]),
  );
}

/** @type {(host: HTMLElement, view: SweepView) => void} */
export function showSweep(host, view) {
  const maps = view.maps.map(({ label, caption, svg: picture }) =>
    el(
      "figure",
      {},
      el("img", { src: `data:image/svg+xml,${encodeURIComponent(picture)}`, alt: `Map: ${label}` }),
      el("figcaption", {}, el("b", {}, label), ` ${caption}`),
    ),
  );
  host.replaceChildren(
    el("section", {}, ...paragraphs(view.sentences), ...paragraphs(view.warnings, "warning"), sweepCharts(view)),
    ...view.tables.map(titledTable),
    maps.length > 0 ? section("Side by side", el("div", { class: "maps" }, ...maps)) : "",
    howToRepeat(view),
  );
}
