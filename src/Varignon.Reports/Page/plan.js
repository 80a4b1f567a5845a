// The figures and tables beside a plan's map.
import { bar } from "./charts.js";
import { palette } from "./colours.js";
import {
  amount,
  button,
  columnFormat,
  distance,
  el,
  fullDigits,
  howToRepeat,
  paragraphs,
  section,
  swatch,
  table,
  titledTable,
} from "./dom.js";
import { none } from "./dots.js";

/** @import { PlanView, Points, SiteFigures } from "./views" */
/** @import { PlanMap } from "./map.js" */

// Longer tables would slow the page, and no one would read them.
const maxSiteRows = 500;
const maxPointRows = 100;

const maxCoordinatesShown = 4;

/**
 * Fills a panel, and ties it to the map.
 * @param {HTMLElement} panel
 * @param {PlanView} view
 * @param {PlanMap | null} map
 * @param {(site: number) => HTMLElement[]} actionsFor Gives the buttons for what can be done with a selected site.
 * @returns {(site: number) => void} Selects a site.
 */
export function showPlan(panel, view, map, actionsFor = () => []) {
  const details = el("section", { class: "chosen", "aria-live": "polite", hidden: "" });

  /** @param {number} site */
  function select(site) {
    map?.select(site);
    details.hidden = site === none;
    if (site === none) return;

    const { figures } = view.sites[site];
    const showAll = button("Show all sites", () => select(none));
    details.replaceChildren(
      el("h2", {}, `Site ${figures.id}`),
      el("p", {}, describeSite(figures, view)),
      el("p", { class: "buttons" }, ...actionsFor(site), showAll),
    );
    if (map && map.points.id.length > 0) details.append(pointTable(view, site, map.points));
    details.scrollIntoView({ block: "nearest" });
  }
  if (map) map.onSelect = select;

  panel.replaceChildren(headlineList(view), verdict(view), details);
  if (view.against.length > 0) panel.append(section("Compared with today", ...paragraphs(view.against)));
  panel.append(loadSection(view, select));
  if (view.bands.length > 0) panel.append(bandSection(view));
  panel.append(...view.tables.map(titledTable), howToRepeat(view));
  return select;
}

/** @param {PlanView} view */
function headlineList({ headlines }) {
  const items = headlines.map(({ label, value }) => el("div", {}, el("dt", {}, label), el("dd", {}, value)));
  return el("dl", { class: "headlines" }, ...items);
}

/** @param {PlanView} view */
function verdict({ sentences: [proof, ...rest], warnings }) {
  const lines = [...paragraphs([proof], "proof"), ...paragraphs(rest, "quiet"), ...paragraphs(warnings, "warning")];
  return el("section", {}, ...lines);
}

/**
 * @param {PlanView} view
 * @param {(site: number) => void} select
 */
function loadSection({ sites, unit }, select) {
  const hasCapacities = sites.some(({ figures }) => figures.capacity !== null);
  const fullBar = sites.reduce((most, { figures }) => Math.max(most, figures.load, figures.capacity ?? 0), 0) || 1;
  const formatDistance = columnFormat(sites.map(({ figures }) => figures.meanDistance));

  const rows = sites.slice(0, maxSiteRows).map(({ figures, colour, longest }, site) => {
    const name = el("span", {}, swatch(colour, figures.existing ? "square" : ""), figures.id);
    const limits = [figures.capacity ?? 0, figures.minLoad].filter((limit) => limit > 0);
    const ticks = limits.map((limit) => limit / fullBar);
    return [
      button(name, () => select(site), { class: "plain", title: figures.id }),
      amount(figures.load),
      bar(figures.load / fullBar, colour, ticks),
      ...(hasCapacities ? [utilisation(figures)] : []),
      formatDistance(figures.meanDistance),
      formatDistance(longest),
    ];
  });

  const headings = ["Site", "Load", "", ...(hasCapacities ? ["Full"] : []), `Mean ${unit ?? ""}`, "Longest"];
  const result = section(hasCapacities ? "Load against capacity" : "Load of each site", table(headings, rows));
  if (sites.length > maxSiteRows) {
    const shown = `The first ${maxSiteRows} of ${amount(sites.length)} sites.`;
    result.append(el("p", { class: "quiet" }, `${shown} The map and the plan's tables have them all.`));
  }
  return result;
}

/** @param {SiteFigures} figures */
function utilisation({ load, capacity }) {
  return capacity ? `${Math.round((100 * load) / capacity)}%` : "";
}

/** @param {PlanView} view */
function bandSection({ bands, against }) {
  const fullBar = Math.max(...bands.flatMap(({ share, today }) => [share, today ?? 0]));
  const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(1)}%`;
  const rows = bands.map(({ label, share, today }) => {
    const planBar = bar(share / fullBar, palette.plain);
    if (today === null) return [label, percent(share), planBar];

    const bothBars = el("span", {}, planBar, bar(today / fullBar, palette.today));
    return [label, percent(share), bothBars, percent(today)];
  });

  const headings = ["Distance", "Share", ""];
  if (against.length > 0) headings.push("Today (grey)");
  return section("Demand by distance", table(headings, rows));
}

/**
 * @param {SiteFigures} figures
 * @param {PlanView} view
 */
function describeSite({ points, load, meanDistance, coordinates }, { axes, unit }) {
  const served = `${amount(points)} points with a load of ${amount(load)}`;
  const sentence = `${served}, on average ${distance(meanDistance, unit)} away.`;
  if (!coordinates) return sentence;

  const shown = coordinates.slice(0, maxCoordinatesShown);
  const place = shown.map((value, axis) => `${axes[axis]} ${amount(value, fullDigits)}`).join(", ");
  return `${sentence} It stands at ${place}.`;
}

/**
 * The heaviest of a site's points that are on the map.
 * @param {PlanView} view
 * @param {number} site
 * @param {Points} points
 */
function pointTable(view, site, points) {
  const own = [...points.site.keys()].filter((point) => points.site[point] === site);
  own.sort((a, b) => points.weight[b] - points.weight[a]);
  const rows = own
    .slice(0, maxPointRows)
    .map((point) => [points.id[point], amount(points.weight[point]), distance(points.distance[point], view.unit)]);

  const isComplete = rows.length === view.sites[site].figures.points;
  const isSample = points.id.length < (view.map?.total ?? 0);
  const selection = isSample ? "Heaviest points in the sample" : "Heaviest points";
  return table([isComplete ? "Point" : selection, "Weight", "Distance"], rows);
}
