// Keeps the form in step with the page's state.
import { applies, byId, controlOf, controls, inForm, isColumnControl, keyOf, valueOf } from "./controls.js";
import { button, el } from "./dom.js";
import { save, state } from "./state.js";

/** @type {Record<string, string[]>} The options for the columns of each kind of coordinates. */
const axisOptions = { geographic: ["lat", "lon"], plain: ["x", "y"], cell: ["location"] };

const defaultAxes = "geographic";

/** The form sends no value for these, as they are the service's defaults. */
const defaultObjective = "median";
const defaultUnit = "km";

/** @type {Record<string, { value: string, label: string } | undefined>} What a list of columns offers besides them. */
const noColumnChoices = {
  weight: { value: "none", label: "all alike" },
  id: { value: "", label: "detected" },
};

/**
 * Shows the fields and buttons that apply, and the files that are held.
 * @param {(option: string) => void} removeFile
 */
export function refreshForm(removeFile) {
  const objective = controlOf("objective").value || defaultObjective;
  for (const field of inForm("[data-for]")) field.hidden = !field.dataset.for?.split(" ").includes(objective);
  for (const field of inForm("[data-axes]")) field.hidden = field.dataset.axes !== controlOf("axes").value;
  for (const field of inForm("[data-file]")) showHeldFile(field, removeFile);

  const hasDemand = "demand" in state.files;
  byId("formats").hidden = hasDemand;
  byId("sample").hidden = hasDemand;
  byId("columns").hidden = !hasDemand;
  byId("erase").hidden = state.areas.length === 0;
  byId("unpin").hidden = state.pinned === null;
  byId("sweep").hidden = !applies(controlOf("count"));
}

/**
 * @param {HTMLElement} field
 * @param {(option: string) => void} removeFile
 */
function showHeldFile(field, removeFile) {
  field.querySelector(".held")?.remove();
  const option = field.dataset.file ?? "";
  const name = state.files[option]?.name;
  if (!name) return;

  // The demand can only be replaced.
  const held = el("p", { class: "held" }, `${name} `);
  if (option !== "demand") {
    held.append(button("Remove", () => removeFile(option), { class: "plain", "aria-label": `Remove ${name}` }));
  }
  field.append(held);
}

/** Gives the controls the values that the state has for them. */
export function restoreFields() {
  for (const control of controls) {
    const value = state.fields[keyOf(control)];
    if (typeof value === "boolean") control.checked = value;
    else if (value !== undefined) control.value = value;
  }
}

/**
 * Saves a control's value. The columns of coordinates are saved together, as one cannot be given without the other.
 * @param {HTMLInputElement} control
 */
export function rememberField(control) {
  const coordinateKeys = ["axes", ...axisOptions[controlOf("axes").value]];
  const keys = coordinateKeys.includes(keyOf(control)) ? coordinateKeys : [keyOf(control)];
  for (const key of keys) state.fields[key] = valueOf(controlOf(key));
  save();
}

/** Drops the corrections that were made for an earlier file of demand. */
export function forgetColumns() {
  for (const control of controls.filter(isColumnControl)) {
    delete state.fields[keyOf(control)];
    control.checked = false;
    control.value = control.id === "axes" ? defaultAxes : "";
  }
}

/**
 * Fills the lists of columns. Each shows the user's correction, or else the column that was detected.
 * @param {string[]} columns
 * @param {Record<string, number>} detected The index of a column, by option.
 */
export function showColumns(columns, detected) {
  // A column without a name of its own goes by its number.
  const isUnique = (/** @type {string} */ name) => columns.indexOf(name) === columns.lastIndexOf(name);
  const names = columns.map((name, index) => (name && isUnique(name) ? name : String(index + 1)));

  for (const option of [...Object.values(axisOptions).flat(), "weight", "id"]) {
    const noColumn = noColumnChoices[option] ?? { value: "", label: "" };
    const choices = names.map((name) => el("option", { value: name }, name));
    const list = controlOf(option);
    list.replaceChildren(el("option", { value: noColumn.value }, noColumn.label), ...choices);
    list.value = String(state.fields[option] ?? names[detected[option]] ?? noColumn.value);
  }
  controlOf("axes").value = String(state.fields.axes ?? axesOf(detected));
}

/** @param {Record<string, number>} detected */
function axesOf(detected) {
  if ("x" in detected) return "plain";
  if ("location" in detected) return "cell";
  return defaultAxes;
}

/**
 * Names the unit beside each field that takes a distance.
 * @param {boolean} isGeographic
 */
export function showUnit(isGeographic) {
  const unit = unitOf(isGeographic);
  for (const label of inForm(".unit")) label.textContent = unit ? `(${unit})` : "";
}

/** @param {boolean} isGeographic */
function unitOf(isGeographic) {
  if (state.files.network) return "min";
  if (isGeographic) return controlOf("units").value || defaultUnit;
  return null;
}
