// A sweep's charts, tables and small maps.
import { lineChart } from "./charts.js";
import { palette } from "./colours.js";
import { el, howToRepeat, paragraphs, section, titledTable } from "./dom.js";

/** @import { Line } from "./charts.js" */
/** @import { Series, SmallMap, SweepView } from "./views" */
/** @typedef {"objective" | "bound" | "gain" | "mean" | "holdout"} Figure */

/**
 * @param {HTMLElement} host
 * @param {SweepView} view
 */
export function showSweep(host, view) {
  const findings = [...paragraphs(view.sentences), ...paragraphs(view.warnings, "warning")];
  host.replaceChildren(el("section", {}, ...findings, sweepCharts(view)), ...view.tables.map(titledTable));
  if (view.maps.length > 0) {
    const maps = el("div", { class: "maps" }, ...view.maps.map(smallMap));
    host.append(section("Side by side", maps));
  }
  host.append(howToRepeat(view));
}

/** @param {SweepView} view */
export function sweepCharts({ series, unit }) {
  const objectives = [...solidLines(series, "objective", "Plan"), ...dashedLines(series, "bound", "Proven bound")];
  const gains = solidLines(series, "gain", "Gain");
  const means = [
    ...solidLines(series, "mean", "Points solved for"),
    ...dashedLines(series, "holdout", "Points held out"),
  ];
  return el(
    "div",
    { class: "charts" },
    lineChart("Objective", objectives),
    lineChart("Gain from each further site", gains),
    lineChart(unit ? `Mean distance (${unit})` : "Mean distance", means),
  );
}

/**
 * A chart's main lines. They are named by their series or, if there is only one, by the figure.
 * @param {Series[]} series
 * @param {Figure} figure
 * @param {string} name
 * @returns {Line[]}
 */
function solidLines(series, figure, name) {
  const isOnly = series.length === 1;
  return series.map((each) => ({
    label: isOnly ? name : each.label,
    colour: each.colour,
    points: chartPoints(each, figure),
  }));
}

/**
 * Lines to compare the main ones with. Each has the colour of its series, unless there is only one.
 * @param {Series[]} series
 * @param {Figure} figure
 * @param {string} name
 * @returns {Line[]}
 */
function dashedLines(series, figure, name) {
  const isOnly = series.length === 1;
  return series.map((each) => ({
    label: isOnly ? name : `${each.label}: ${name.toLowerCase()}`,
    colour: isOnly ? palette.contrast : each.colour,
    dashed: true,
    points: chartPoints(each, figure),
  }));
}

/**
 * @param {Series} series
 * @param {Figure} figure
 */
function chartPoints(series, figure) {
  const known = series.points.filter((point) => point[figure] !== null);
  return known.map((point) => ({
    x: point.count,
    y: Number(point[figure]),
    isCheapest: figure === "objective" && point.isCheapest,
  }));
}

/** @param {SmallMap} map */
function smallMap(map) {
  const image = el("img", { src: `data:image/svg+xml,${encodeURIComponent(map.svg)}`, alt: `Map: ${map.label}` });
  const caption = el("figcaption", {}, el("b", {}, map.label), ` ${map.caption}`);
  return el("figure", {}, image, caption);
}
