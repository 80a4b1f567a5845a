// Makes orders from the form, and the files that go with them.
import { applies, controlOf, controls, isColumnControl, valueOf } from "./controls.js";
import { state } from "./state.js";

/** @import { Order } from "./api.js" */
/** @import { Place, SiteFigures } from "./views" */

/** The order that the form asks for. */
export function readOrder() {
  const order = inputOrder();
  for (const control of controls) {
    if (!isColumnControl(control)) addOption(order, control, valueOf(control));
  }
  return order;
}

/** The order for a preview, which has only the inputs of the problem. */
export function previewOrder() {
  const order = inputOrder();
  delete order.baseline;
  return order;
}

/** The files, and how they are read. A column is named only if the user corrected it. */
function inputOrder() {
  /** @type {Order} */
  const order = { ...state.files };
  for (const control of controls.filter(isColumnControl)) addOption(order, control, state.fields[control.name]);
  if (controlOf("atDemand").checked && !order.candidates) order.candidates = "demand";
  if (state.pinned) order.existing = { name: "pinned.csv", text: state.pinned };
  if (state.areas.length > 0) order.forbidden = { name: "forbidden.geojson", text: areasGeoJson(state.areas) };
  return order;
}

/**
 * @param {Order} order
 * @param {HTMLInputElement} control
 * @param {string | boolean | undefined} value An empty or unticked control adds nothing.
 */
function addOption(order, control, value) {
  if (control.name && value && applies(control)) order[control.name] = value;
}

/** @param {Place[][]} rings */
function areasGeoJson(rings) {
  const features = rings.map((ring) => ({
    type: "Feature",
    properties: {},
    geometry: { type: "Polygon", coordinates: [[...ring, ring[0]]] },
  }));
  return JSON.stringify({ type: "FeatureCollection", features });
}

/**
 * Sites as a table that the solver reads.
 * @param {string[]} axes
 * @param {SiteFigures[]} sites
 * @param {{ withOwnData: boolean }} options Whether each site keeps its capacity, its minimum load and its cost.
 */
export function sitesCsv(axes, sites, { withOwnData }) {
  const header = ["id", ...axes];
  if (withOwnData) header.push("capacity", "min_load", "cost");

  const rows = sites.map(({ id, coordinates, capacity, minLoad, cost }) => {
    /** @type {(number | null)[]} */
    const numbers = [...(coordinates ?? [])];
    if (withOwnData) numbers.push(capacity, minLoad || null, cost || null);
    return [quoted(id), ...numbers.map(numberCell)];
  });
  return [header, ...rows].map((cells) => `${cells.join(",")}\n`).join("");
}

/** @param {string} text */
function quoted(text) {
  return `"${text.replaceAll('"', '""')}"`;
}

/** @param {number | null} value */
function numberCell(value) {
  if (value === null) return "";

  // A decimal mark that is chosen holds for every file of the order.
  const text = String(value);
  return state.fields.decimal === "comma" ? quoted(text.replace(".", ",")) : text;
}
