// The form: from its fields to an order, and from a refusal back to a field.
import { button, el } from "./dom.js";
import { save, state } from "./state.js";

/** @import { Details, Order } from "./api.js" */

export const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const all = (/** @type {string} */ selector) =>
  /** @type {HTMLElement[]} */ ([...byId("form").querySelectorAll(selector)]);
const controls = /** @type {HTMLInputElement[]} */ (all("input:not([type=file]), select"));
const keyOf = (/** @type {HTMLInputElement} */ control) => control.name || control.id;
const controlOf = (/** @type {string} */ key) =>
  /** @type {HTMLInputElement} */ (controls.find((control) => keyOf(control) === key));
const valueOf = (/** @type {HTMLInputElement} */ control) =>
  control.type === "checkbox" ? control.checked : control.value.trim();

/** @type {Record<string, string[]>} */
const axes = { geographic: ["lat", "lon"], plain: ["x", "y"], cell: ["location"] };

/** Shows the fields that apply, and the files that are held. @param {(option: string) => void} remove */
export function refresh(remove) {
  const objective = controlOf("objective").value || "median";
  for (const field of all("[data-for]")) field.hidden = !field.dataset.for?.split(" ").includes(objective);
  for (const field of all("[data-axes]")) field.hidden = field.dataset.axes !== controlOf("axes").value;
  for (const field of all("[data-file]")) {
    const option = field.dataset.file ?? "";
    const name = state.files[option]?.name;
    field.querySelector(".held")?.remove();
    if (name)
      field.append(
        el(
          "p",
          { class: "held" },
          `${name} `,
          option !== "demand" &&
            button("Remove", () => remove(option), { class: "plain", "aria-label": `Remove ${name}` }),
        ),
      );
  }
  const hasDemand = "demand" in state.files;
  byId("formats").hidden = byId("sample").hidden = hasDemand;
  byId("columns").hidden = !hasDemand;
  byId("erase").hidden = state.areas.length === 0;
  byId("unpin").hidden = state.pinned === null;
  byId("sweep").hidden = objective === "fewest";
}

export function restore() {
  for (const control of controls) {
    const value = state.fields[keyOf(control)];
    if (typeof value === "boolean") control.checked = value;
    else if (value !== undefined) control.value = value;
  }
}

/** Notes a change. A column that is corrected brings its partner along, as they are given together. @param {HTMLInputElement} control */
export function note(control) {
  const own = axes[controlOf("axes").value];
  const isAxis = control.id === "axes" || own.includes(control.name);
  for (const key of isAxis ? ["axes", ...own] : [keyOf(control)]) state.fields[key] = valueOf(controlOf(key));
  save();
}

/** For a new file of demand. */
export function forgetColumns() {
  for (const control of controls.filter((each) => each.closest("#columns"))) {
    delete state.fields[keyOf(control)];
    [control.checked, control.value] = [false, control.id === "axes" ? "geographic" : ""];
  }
}

/** @type {(columns: string[], chosen: Record<string, number>) => void} */
export function showColumns(columns, chosen) {
  const names = columns.map((name, k) =>
    name && columns.indexOf(name) === columns.lastIndexOf(name) ? name : `${k + 1}`,
  );
  for (const key of [...Object.values(axes).flat(), "weight", "id"]) {
    const blank =
      key === "weight"
        ? el("option", { value: "none" }, "all alike")
        : el("option", { value: "" }, key === "id" ? "automatic" : "");
    controlOf(key).replaceChildren(blank, ...names.map((name) => el("option", { value: name }, name)));
    controlOf(key).value = String(state.fields[key] ?? names[chosen[key]] ?? blank.value);
  }
  controlOf("axes").value = String(
    state.fields.axes ?? ("x" in chosen ? "plain" : "location" in chosen ? "cell" : "geographic"),
  );
}

/** @param {boolean} isGeographic */
export function showUnit(isGeographic) {
  const unit = state.files.network ? "min" : isGeographic ? controlOf("units").value || "km" : "";
  for (const label of all(".unit")) label.textContent = unit && `(${unit})`;
}

/** What the form asks for. Columns are named only where they were corrected. @param {boolean} filesOnly */
export function readOrder(filesOnly = false) {
  /** @type {Order} */
  const order = { ...state.files };
  for (const control of controls) {
    const isColumn = control.closest("#columns") !== null;
    const value = isColumn ? state.fields[control.name] : !filesOnly && valueOf(control);
    if (control.name && value && !control.closest(".field[hidden]")) order[control.name] = value;
  }
  if (controlOf("atDemand").checked && !order.candidates) order.candidates = "demand";
  if (state.pinned) order.existing = { name: "pinned.csv", text: state.pinned };
  if (state.areas.length > 0) {
    const features = state.areas.map((ring) => ({
      type: "Feature",
      properties: {},
      geometry: { type: "Polygon", coordinates: [[...ring, ring[0]]] },
    }));
    order.forbidden = { name: "forbidden.geojson", text: JSON.stringify({ type: "FeatureCollection", features }) };
  }
  return order;
}

/** Puts a refusal beside the first field that it concerns; null clears it. @param {Details | null} details */
export function showError(details) {
  for (const old of all(".error")) old.remove();
  for (const control of all("[aria-invalid]"))
    for (const name of ["aria-invalid", "aria-describedby"]) control.removeAttribute(name);
  if (!details) return;
  const fields = (details.options ?? [])
    .flatMap((option) => all(`[name="${option}"], [data-file="${option}"]`))
    .map((node) => node.closest(".field:not([hidden])"));
  const field = fields.find((each) => each) ?? byId("general");
  for (const each of fields) each?.closest("details")?.setAttribute("open", "");
  if (details.columns?.length) byId("columns").setAttribute("open", "");
  const control = field.querySelector("input, select");
  control?.setAttribute("aria-invalid", "true");
  control?.setAttribute("aria-describedby", "error");
  field
    .appendChild(el("p", { class: "error", id: "error", role: "alert" }, details.detail))
    .scrollIntoView({ block: "center" });
}
