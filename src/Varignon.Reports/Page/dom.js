// Building blocks of the pages. Strings become text nodes, never markup.

/** @import { TableView, View } from "./views" */
/** @typedef {Node | string | null | false | undefined} Child A falsy child is left out. */
/** @typedef {Record<string, string | number>} Attributes */

const locale = "en-US";

/** The significant digits of an objective, a load or a coordinate that is to be told from a close one. */
export const fullDigits = 7;

/** The significant digits of any other number. */
const usualDigits = 4;

/** The significant digits of the median of a column. */
const columnDigits = 3;
const maxDecimals = 12;

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  for (const child of children) {
    if (child) node.append(child);
  }
  return node;
}

/**
 * An HTML element.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * An SVG element.
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Child} label
 * @param {() => void} action
 * @param {Attributes} attributes
 */
export function button(label, action, attributes = {}) {
  const node = el("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", action);
  return node;
}

/**
 * A small patch of colour, for a legend or a marker.
 * @param {string} colour
 * @param {string} shape Classes of report.css, such as "diamond". Without any it is round.
 */
export function swatch(colour, shape = "") {
  const node = el("span", { class: `swatch ${shape}`, "aria-hidden": "true" });
  node.style.backgroundColor = colour;
  return node;
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high It wins if it is below `low`.
 */
export function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

/**
 * A number with about so many digits. Its whole part is never rounded.
 * @param {number} value
 * @param {number} digits
 */
export function amount(value, digits = usualDigits) {
  const needsNoDecimals = Math.abs(value) >= 10 ** (digits - 1);
  const options = needsNoDecimals ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return value.toLocaleString(locale, options);
}

/**
 * A number in few characters, such as 1.25M.
 * @param {number} value
 */
export function compactAmount(value) {
  return value.toLocaleString(locale, { notation: "compact", maximumSignificantDigits: 3 });
}

/**
 * A format that gives all numbers of a column the same decimals, chosen to suit its median.
 * @param {number[]} values
 * @returns {(value: number) => string}
 */
export function columnFormat(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const median = sorted[Math.floor(sorted.length / 2)] || 1;
  const decimals = clamp(columnDigits - 1 - Math.floor(Math.log10(median)), 0, maxDecimals);
  return new Intl.NumberFormat(locale, { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).format;
}

/**
 * @param {number | null} value Null if there is no way.
 * @param {string | null} unit
 */
export function distance(value, unit) {
  if (value === null) return "unreachable";
  return unit ? `${amount(value)} ${unit}` : amount(value);
}

/**
 * @param {string} title
 * @param {Child[]} children
 */
export function section(title, ...children) {
  return el("section", {}, el("h2", {}, title), ...children);
}

/**
 * A table in a box that can be scrolled sideways, by keyboard too.
 * @param {string[]} headings
 * @param {Child[][]} rows
 */
export function table(headings, rows) {
  const headingCells = headings.map((heading) => el("th", { scope: "col" }, heading));
  const head = el("thead", {}, el("tr", {}, ...headingCells));
  const body = el("tbody");
  for (const row of rows) {
    const cells = row.map((cell) => el("td", {}, cell));
    body.append(el("tr", {}, ...cells));
  }
  return el("div", { class: "scrolls", tabindex: 0 }, el("table", {}, head, body));
}

/** @param {TableView} view */
export function titledTable(view) {
  return section(view.title, table(view.headings, view.rows));
}

/**
 * @param {string[]} texts
 * @param {string} className
 */
export function paragraphs(texts, className = "") {
  return texts.map((text) => el("p", { class: className }, text));
}

/** @param {View} view */
export function howToRepeat(view) {
  const command = view.command && el("pre", { class: "command" }, view.command);
  return section("To repeat this run", command, ...paragraphs(view.notes, "quiet"));
}
