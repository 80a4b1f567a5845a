// What the page must still know after a reload.

/** @import { Held, Order } from "./api.js" */
/** @import { Place } from "./views" */

/** @typedef {{ id: string, order: Order }} Run */

export const state = {
  /** The form's values, by their fields' names or ids. @type {Record<string, string | boolean>} */
  fields: {},
  /** By option. @type {Record<string, Held>} */
  files: {},
  /** The forbidden areas that were drawn. @type {Place[][]} */
  areas: [],
  /** The sites that stay open because one was pinned, as a table. @type {string | null} */
  pinned: null,
  /** @type {Run | null} */
  plan: null,
  /** @type {Run | null} */
  sweep: null,
};

Object.assign(state, JSON.parse(sessionStorage.getItem("varignon") ?? "{}"));

export const save = () => sessionStorage.setItem("varignon", JSON.stringify(state));
