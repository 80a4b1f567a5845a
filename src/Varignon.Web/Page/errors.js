// Showing a refusal beside the field that it concerns.
import { Refusal } from "./api.js";
import { byId, inForm } from "./controls.js";
import { el } from "./dom.js";
import { say } from "./stage.js";

/** @import { Problem } from "./api.js" */

/**
 * Runs one of the page's actions. Its refusal takes the place of any earlier one.
 * @param {() => Promise<unknown>} action
 */
export async function attempt(action) {
  clearError();
  try {
    await action();
  } catch (failure) {
    if (!(failure instanceof Refusal)) throw failure;
    showError(failure.problem);
    say("That could not be done; the form says why.");
  }
}

function clearError() {
  for (const message of inForm(".error")) message.remove();
  for (const control of inForm("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
}

/**
 * The fields of these options that apply at present.
 * @param {string[]} options
 */
function fieldsOf(options) {
  const nodes = options.flatMap((option) => inForm(`[name="${option}"], [data-file="${option}"]`));
  return nodes.map((node) => node.closest(".field:not([hidden])")).filter((field) => field !== null);
}

/**
 * Unfolds all fields that a problem concerns, and puts its message beside the first.
 * @param {Problem} problem
 */
function showError({ detail, options = [], columns = [] }) {
  clearError();
  const fields = fieldsOf(options);
  for (const field of fields) field.closest("details")?.setAttribute("open", "");
  if (columns.length > 0) byId("columns").setAttribute("open", "");

  const field = fields[0] ?? byId("general");
  const control = field.querySelector("input, select");
  control?.setAttribute("aria-invalid", "true");
  control?.setAttribute("aria-describedby", "error");

  const message = el("p", { class: "error", id: "error", role: "alert" }, detail);
  field.append(message);
  message.scrollIntoView({ block: "center" });
}
