// What the page must still know after a reload.

/** @import { Order, Upload } from "./api.js" */
/** @import { Place } from "./views" */

/**
 * A job that the page has submitted.
 * @typedef {object} Run
 * @property {string} id
 * @property {Order} order
 * @property {string} [movedSite] For a job that evaluates a move: the id of the site that was moved.
 */

/** @typedef {"plan" | "sweep"} RunKind The page has at most one run of each kind. */

const storageKey = "varignon";

export const state = {
  /** @type {Record<string, string | boolean>} The values that the user gave, by their controls' names or ids. */
  fields: {},

  /** @type {Record<string, Upload>} The uploaded files, by option. */
  files: {},

  /** @type {Place[][]} The forbidden areas that were drawn. */
  areas: [],

  /** @type {string | null} The sites that stay open since one was pinned, as CSV. */
  pinned: null,

  /** @type {Run | null} */
  plan: null,

  /** @type {Run | null} */
  sweep: null,
};

Object.assign(state, JSON.parse(sessionStorage.getItem(storageKey) ?? "{}"));

export function save() {
  sessionStorage.setItem(storageKey, JSON.stringify(state));
}
