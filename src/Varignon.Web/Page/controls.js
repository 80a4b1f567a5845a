// Finding the page's elements, and the form's controls.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * The elements of the form that match a selector.
 * @param {string} selector
 */
export function inForm(selector) {
  return /** @type {HTMLElement[]} */ ([...byId("form").querySelectorAll(selector)]);
}

/** All controls but those for files. A select is treated as an input, whose `name` and `value` it shares. */
export const controls = /** @type {HTMLInputElement[]} */ (inForm("input:not([type=file]), select"));

/**
 * A control for an option has that option's name. The others have an id.
 * @param {HTMLInputElement} control
 */
export function keyOf(control) {
  return control.name || control.id;
}

/** @param {string} key */
export function controlOf(key) {
  return /** @type {HTMLInputElement} */ (controls.find((control) => keyOf(control) === key));
}

/** @param {HTMLInputElement} control */
export function valueOf(control) {
  return control.type === "checkbox" ? control.checked : control.value.trim();
}

/**
 * Whether a control says how the demand's file is read.
 * @param {HTMLElement} control
 */
export function isColumnControl(control) {
  return control.closest("#columns") !== null;
}

/**
 * Whether a control's field applies to the chosen objective and kind of coordinates.
 * @param {HTMLElement} control
 */
export function applies(control) {
  return control.closest(".field[hidden]") === null;
}
