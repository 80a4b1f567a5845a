// The legend under a map.
import { palette } from "./colours.js";
import { amount, el, swatch } from "./dom.js";
import { none } from "./dots.js";

/** @import { MapView, Points, SiteView } from "./views" */

/**
 * A key for each kind of thing that is on the map, and a note on the dots.
 * @param {MapView} view
 * @param {SiteView[]} sites
 * @param {Points} points
 * @returns {(HTMLElement | string)[]}
 */
export function legendEntries(view, sites, points) {
  const entries = [];
  if (sites.some((site) => !site.figures.existing)) entries.push(legendKey(palette.white, "site", "new site"));
  if (view.existing.length > 0 || sites.some((site) => site.figures.existing)) {
    entries.push(legendKey(palette.white, "site square", "existing site"));
  }
  if (view.today.length > 0) entries.push(legendKey(palette.white, "diamond", "today's site"));
  if (view.candidates.length > 0) entries.push(legendKey(palette.white, "ring", "candidate"));
  if (view.forbidden.length > 0) entries.push(legendKey(palette.forbiddenFill, "forbidden", "forbidden"));
  if (points.site.includes(none)) entries.push(legendKey(palette.neutral, "", "unserved"));

  // report.css hides these two unless the map shows the change from today.
  if (points.change.length > 0) {
    entries.push(legendKey(palette.betterOff, "change", "better off"));
    entries.push(legendKey(palette.worseOff, "change", "worse off"));
  }

  if (view.total > 0) entries.push(noteOnDots(points.x.length, view.total));
  return entries;
}

/**
 * @param {string} colour
 * @param {string} shape
 * @param {string} label
 */
function legendKey(colour, shape, label) {
  return el("span", { class: `key-${shape}` }, swatch(colour, shape), label);
}

/**
 * @param {number} shown
 * @param {number} total
 */
function noteOnDots(shown, total) {
  if (shown === total) return "Points are sized by weight";
  return `A sample of ${amount(shown)} of the ${amount(total)} points, sized by weight`;
}
