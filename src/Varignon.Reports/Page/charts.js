// Bars, and line charts against the number of sites.
import { palette } from "./colours.js";
import { amount, compactAmount, el, fullDigits, svg, swatch } from "./dom.js";

/** @typedef {{ x: number, y: number, isCheapest?: boolean }} ChartPoint */
/** @typedef {{ label: string, colour: string, dashed?: boolean, points: ChartPoint[] }} Line */

/**
 * Where values lie in a chart.
 * @typedef {object} Scales
 * @property {(count: number) => number} x
 * @property {(value: number) => number} y
 * @property {number[]} xTicks
 * @property {number[]} yTicks
 */

/** The size of a chart, and the edges of its plot, in the units of its view box. The margins hold the labels. */
const chartBox = { width: 420, height: 270, left: 48, right: 406, top: 10, bottom: 228 };

/** The room before the first count and after the last, in sites, so that no dot lies on an edge. */
const countPadding = 0.4;

/** An axis has at most about so many steps between its ticks. */
const maxTickSteps = 6;

/** Up to this difference between the counts, each count has a tick. */
const maxSpanWithAllTicks = 12;

/** A line with more points has smaller dots, which would otherwise run together. */
const maxLargeDots = 40;

/**
 * A bar that fills a share of its track, with a tick at each limit.
 * @param {number} share
 * @param {string} colour
 * @param {number[]} limits Shares of the track.
 */
export function bar(share, colour, limits = []) {
  const fill = el("span", { class: "fill" });
  fill.style.width = `${100 * share}%`;
  fill.style.backgroundColor = colour;

  const track = el("span", { class: "bar", "aria-hidden": "true" }, fill);
  for (const limit of limits) {
    const tick = el("span", { class: "limit" });
    tick.style.left = `${100 * limit}%`;
    track.append(tick);
  }
  return track;
}

/**
 * @param {string} title
 * @param {Line[]} lines
 * @returns {HTMLElement | null} Null if no line has a point.
 */
export function lineChart(title, lines) {
  const drawn = lines.filter((line) => line.points.length > 0);
  if (drawn.length === 0) return null;

  const scales = scalesFor(drawn.flatMap((line) => line.points));
  const chart = svg("svg", {
    viewBox: `0 0 ${chartBox.width} ${chartBox.height}`,
    role: "img",
    "aria-label": `${title}, against the number of sites`,
  });
  drawAxes(chart, scales);
  for (const line of drawn) drawLine(chart, line, scales);

  const legend = drawn.length > 1 && el("p", { class: "legend" }, ...drawn.map(lineKey));
  return el("figure", { class: "chart" }, el("figcaption", {}, title), chart, legend);
}

/**
 * At least two round values that span a range. They are 1, 2 or 5 times a power of ten apart.
 * @param {number} low
 * @param {number} high
 * @param {number} minStep
 */
function roundTicks(low, high, minStep) {
  const roughStep = Math.max((high - low) / maxTickSteps, minStep) || 1;
  const powerOfTen = 10 ** Math.floor(Math.log10(roughStep));
  const factor = [1, 2, 5].find((each) => each * powerOfTen >= roughStep) ?? 10;
  const step = powerOfTen * factor;
  const first = Math.floor(low / step);
  const length = Math.max(2, Math.ceil(high / step) - first + 1);
  return Array.from({ length }, (_, k) => (first + k) * step);
}

/**
 * @param {number} first
 * @param {number} last
 */
function countTicks(first, last) {
  if (last - first <= maxSpanWithAllTicks) return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  return roundTicks(first, last, 1).filter((count) => count >= first && count <= last);
}

/**
 * The axis of values always includes 0.
 * @param {ChartPoint[]} points
 * @returns {Scales}
 */
function scalesFor(points) {
  const { left, right, top, bottom } = chartBox;
  const counts = points.map((point) => point.x);
  const firstCount = Math.min(...counts);
  const lastCount = Math.max(...counts);
  const countSpan = lastCount - firstCount + 2 * countPadding;

  const values = points.map((point) => point.y);
  const yTicks = roundTicks(Math.min(0, ...values), Math.max(0, ...values), 0);
  const valueSpan = yTicks[yTicks.length - 1] - yTicks[0];
  return {
    x: (count) => left + ((count - firstCount + countPadding) / countSpan) * (right - left),
    y: (value) => bottom - ((value - yTicks[0]) / valueSpan) * (bottom - top),
    xTicks: countTicks(firstCount, lastCount),
    yTicks,
  };
}

/**
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {"middle" | "end"} anchor
 */
function chartLabel(text, x, y, anchor = "middle") {
  return svg("text", { x, y, "text-anchor": anchor }, text);
}

/**
 * @param {SVGElement} chart
 * @param {Scales} scales
 */
function drawAxes(chart, scales) {
  const { left, right, bottom, height } = chartBox;
  for (const value of scales.yTicks) {
    const y = scales.y(value);
    chart.append(svg("path", { d: `M${left} ${y}H${right}`, class: value === 0 ? "axis" : "grid" }));
    chart.append(chartLabel(compactAmount(value), left - 6, y + 4, "end"));
  }
  for (const count of scales.xTicks) chart.append(chartLabel(amount(count), scales.x(count), bottom + 17));
  chart.append(chartLabel("Number of sites", (left + right) / 2, height - 4));
}

/**
 * @param {SVGElement} chart
 * @param {Line} line
 * @param {Scales} scales
 */
function drawLine(chart, { label, colour, dashed, points }, scales) {
  const corners = points.map(({ x, y }) => `${scales.x(x)} ${scales.y(y)}`);
  chart.append(
    svg("path", {
      d: `M${corners.join(" ")}`,
      fill: "none",
      stroke: colour,
      "stroke-width": dashed ? 1.5 : 2.5,
      "stroke-dasharray": dashed ? "5 4" : "none",
    }),
  );

  // A dashed line has a dot only if there would be nothing to see without it.
  if (dashed && points.length > 1) return;
  const style = { r: points.length > maxLargeDots ? 1.5 : 3.5, fill: dashed ? palette.white : colour, stroke: colour };
  for (const { x, y, isCheapest } of points) {
    const dot = { cx: scales.x(x), cy: scales.y(y), ...style };
    const tooltip = svg("title", {}, `${label}: ${amount(y, fullDigits)} with ${x} sites`);
    chart.append(svg("circle", dot, tooltip));
    if (isCheapest) {
      chart.append(svg("circle", { ...dot, r: 8, fill: "none", "stroke-width": 2 }));
      chart.append(chartLabel("cheapest", dot.cx, dot.cy + 24));
    }
  }
}

/** @param {Line} line */
function lineKey({ label, colour, dashed }) {
  return el("span", {}, swatch(colour, dashed ? "dashes" : "stroke"), label);
}
