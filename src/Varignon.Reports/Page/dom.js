// Building blocks of the pages. Strings become text nodes, never markup.

/** @import { TableView, View } from "./views" */
/** @typedef {Node | string | null | false | undefined} Child */

/**
 * @template {Element} T
 * @param {T} node
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  for (const child of children) if (child) node.append(child);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(label: Child, action: () => void, attributes?: Record<string, string>) => HTMLButtonElement} */
export function button(label, action, attributes = {}) {
  const node = el("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", action);
  return node;
}

/** @type {(colour: string, shape?: string) => HTMLElement} */
export function swatch(colour, shape = "") {
  const node = el("span", { class: `swatch ${shape}`, "aria-hidden": "true" });
  node.style.backgroundColor = colour;
  return node;
}

/** A number with about so many digits, and all of its whole ones. @type {(value: number, digits?: number) => string} */
export const amount = (value, digits = 4) =>
  value.toLocaleString(
    "en-US",
    Math.abs(value) >= 10 ** (digits - 1) ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );

/** Shows numbers with the same decimals, and some three digits of the middle one. @type {(values: number[]) => (value: number) => string} */
export function column(values) {
  const middle = values.toSorted((a, b) => a - b)[values.length >> 1] || 1;
  const decimals = Math.min(12, Math.max(0, 2 - Math.floor(Math.log10(middle))));
  return new Intl.NumberFormat("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).format;
}

/** @type {(value: number | null, unit: string | null) => string} */
export const distance = (value, unit) => (value === null ? "unreachable" : amount(value) + (unit ? ` ${unit}` : ""));

/** @type {(title: string, ...children: Child[]) => HTMLElement} */
export const section = (title, ...children) => el("section", {}, el("h2", {}, title), ...children);

/** @type {(headings: string[], rows: Child[][]) => HTMLElement} */
export function table(headings, rows) {
  const head = el("thead", {}, el("tr", {}, ...headings.map((heading) => el("th", { scope: "col" }, heading))));
  const body = el("tbody");
  for (const row of rows) body.append(el("tr", {}, ...row.map((cell) => el("td", {}, cell))));
  return el("div", { class: "scrolls", tabindex: 0 }, el("table", {}, head, body));
}

/** @type {(view: TableView) => HTMLElement} */
export const titledTable = (view) => section(view.title, table(view.headings, view.rows));

/** @type {(texts: string[], kind?: string) => HTMLElement[]} */
export const paragraphs = (texts, kind = "") => texts.map((text) => el("p", { class: kind }, text));

/** @type {(view: View) => HTMLElement} */
export const howToRepeat = (view) =>
  section(
    "To repeat this run",
    view.command && el("pre", { class: "command" }, view.command),
    ...paragraphs(view.notes, "quiet"),
  );
