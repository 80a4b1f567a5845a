// Bars, and lines against the number of sites.
import { amount, el, svg, swatch } from "./dom.js";

/** @typedef {{ label: string, colour: string, dashed?: boolean, points: { x: number, y: number, marked?: boolean }[] }} Line */

/**
 * A bar that fills this share of its track, with a tick at each limit.
 * @type {(share: number, colour: string, limits?: number[]) => HTMLElement}
 */
export function bar(share, colour, limits = []) {
  const fill = el("span", { class: "fill" });
  fill.style.width = `${100 * share}%`;
  fill.style.backgroundColor = colour;
  const track = el("span", { class: "bar", "aria-hidden": "true" }, fill);
  for (const limit of limits) track.appendChild(el("span", { class: "limit" })).style.left = `${100 * limit}%`;
  return track;
}

/** Round values that span the range. @type {(least: number, most: number, smallestStep: number) => number[]} */
function ticks(least, most, smallestStep) {
  const rough = Math.max((most - least) / 6, smallestStep) || 1;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.floor(least / step);
  return Array.from({ length: Math.max(2, Math.ceil(most / step) - first + 1) }, (_, k) => (first + k) * step);
}

/** @type {(title: string, lines: Line[]) => HTMLElement | null} */
export function lineChart(title, lines) {
  const drawn = lines.filter((line) => line.points.length > 0);
  const all = drawn.flatMap((line) => line.points);
  if (all.length === 0) return null;
  const [width, height, left, right, top, bottom] = [420, 270, 48, 14, 10, 42];
  const [least, most] = [Math.min(...all.map(({ x }) => x)), Math.max(...all.map(({ x }) => x))];
  const ys = ticks(Math.min(0, ...all.map(({ y }) => y)), Math.max(0, ...all.map(({ y }) => y)), 0);
  const across = (/** @type {number} */ x) =>
    left + ((x - least + 0.4) / (most - least + 0.8)) * (width - left - right);
  const down = (/** @type {number} */ y) =>
    height - bottom - ((y - ys[0]) / (ys[ys.length - 1] - ys[0])) * (height - top - bottom);

  const chart = svg("svg", {
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "aria-label": `${title}, against the number of sites`,
  });
  for (const y of ys) {
    const label = y.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
    chart.append(
      svg("path", { d: `M${left} ${down(y)}H${width - right}`, class: y === 0 ? "axis" : "grid" }),
      svg("text", { x: left - 6, y: down(y) + 4, "text-anchor": "end" }, label),
    );
  }
  const xs =
    most - least <= 12
      ? Array.from({ length: most - least + 1 }, (_, k) => least + k)
      : ticks(least, most, 1).filter((x) => x >= least && x <= most);
  chart.append(
    ...xs.map((x) => svg("text", { x: across(x), y: height - bottom + 17, "text-anchor": "middle" }, amount(x))),
  );
  chart.append(
    svg("text", { x: (left + width - right) / 2, y: height - 4, "text-anchor": "middle" }, "Number of sites"),
  );
  for (const { colour, dashed, points, label } of drawn) {
    const d = `M${points.map(({ x, y }) => `${across(x)} ${down(y)}`).join(" ")}`;
    chart.append(
      svg("path", {
        d,
        fill: "none",
        stroke: colour,
        "stroke-width": dashed ? 1.5 : 2.5,
        "stroke-dasharray": dashed ? "5 4" : "none",
      }),
    );
    for (const { x, y, marked } of dashed && points.length > 1 ? [] : points) {
      const dot = {
        cx: across(x),
        cy: down(y),
        r: points.length > 40 ? 1.5 : 3.5,
        fill: dashed ? "#fff" : colour,
        stroke: colour,
      };
      chart.append(svg("circle", dot, svg("title", {}, `${label}: ${amount(y, 7)} with ${x} sites`)));
      if (marked)
        chart.append(
          svg("circle", { ...dot, r: 8, fill: "none", "stroke-width": 2 }),
          svg("text", { x: dot.cx, y: dot.cy + 24, "text-anchor": "middle" }, "cheapest"),
        );
    }
  }

  const legend =
    drawn.length > 1 &&
    el(
      "p",
      { class: "legend" },
      ...drawn.map((line) => el("span", {}, swatch(line.colour, line.dashed ? "dashes" : "stroke"), line.label)),
    );
  return el("figure", { class: "chart" }, el("figcaption", {}, title), chart, legend);
}
