// The figures and tables beside a plan's map.
import { bar } from "./charts.js";
import {
  amount,
  button,
  column,
  distance,
  el,
  howToRepeat,
  paragraphs,
  section,
  swatch,
  table,
  titledTable,
} from "./dom.js";

/** @import { PlanView, Points } from "./views" */
/** @import { PlanMap } from "./map.js" */

const mostSitesListed = 500;

/** @type {(view: PlanView, select: (site: number) => void) => HTMLElement} */
function sitesTable({ sites, unit }, select) {
  const isLimited = sites.some(({ figures }) => figures.capacity !== null);
  const scale = sites.reduce((most, { figures }) => Math.max(most, figures.load, figures.capacity ?? 0), 0) || 1;
  const length = column(sites.map(({ figures }) => figures.meanDistance));
  const rows = sites.slice(0, mostSitesListed).map(({ figures, colour }, site) => [
    button(el("span", {}, swatch(colour, figures.existing ? "square" : ""), figures.id), () => select(site), {
      class: "plain",
      title: figures.id,
    }),
    amount(figures.load),
    bar(
      figures.load / scale,
      colour,
      [figures.capacity, figures.minLoad].flatMap((limit) => (limit ? [limit / scale] : [])),
    ),
    ...(isLimited ? [figures.capacity ? `${Math.round((100 * figures.load) / figures.capacity)}%` : ""] : []),
    length(figures.meanDistance),
    length(figures.maxDistance),
  ]);
  return section(
    isLimited ? "Load against capacity" : "Load of each site",
    table(["Site", "Load", "", ...(isLimited ? ["Full"] : []), `Mean ${unit ?? ""}`, "Longest"], rows),
    sites.length > mostSitesListed &&
      el(
        "p",
        { class: "quiet" },
        `The first ${mostSitesListed} of ${amount(sites.length)} sites. The map and the plan's tables have them all.`,
      ),
  );
}

/** @type {(view: PlanView) => HTMLElement | false} */
function bandsTable({ bands, against }) {
  const scale = Math.max(...bands.flatMap(({ share, today }) => [share, today ?? 0]));
  const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(1)}%`;
  const rows = bands.map(({ label, share, today }) => [
    label,
    percent(share),
    ...(today === null
      ? [bar(share / scale, "#0072b2")]
      : [el("span", {}, bar(share / scale, "#0072b2"), bar(today / scale, "#a9aeb6")), percent(today)]),
  ]);
  return (
    bands.length > 0 &&
    section("Demand by distance", table(["Distance", "Share", "", ...(against.length ? ["Today (grey)"] : [])], rows))
  );
}

/** @type {(view: PlanView, site: number, points: Points | undefined) => HTMLElement[]} */
function siteDetails({ sites, axes, unit, map }, site, points) {
  const { figures } = sites[site];
  const place = figures.coordinates
    ?.slice(0, 4)
    .map((value, axis) => `${axes[axis]} ${amount(value, 7)}`)
    .join(", ");
  const facts = `${amount(figures.points)} points with a load of ${amount(figures.load)}, on average ${distance(figures.meanDistance, unit)} away.${place ? ` It stands at ${place}.` : ""}`;
  const heading = [el("h2", {}, `Site ${figures.id}`), el("p", {}, facts)];
  if (!points || points.id.length === 0) return heading;
  const own = [...points.site.keys()]
    .filter((point) => points.site[point] === site)
    .sort((a, b) => points.weight[b] - points.weight[a])
    .slice(0, 100);
  const caption =
    own.length === figures.points
      ? "Point"
      : `Heaviest points${points.id.length < (map?.total ?? 0) ? " in the sample" : ""}`;
  return [
    ...heading,
    table(
      [caption, "Weight", "Distance"],
      own.map((point) => [points.id[point], amount(points.weight[point]), distance(points.distance[point], unit)]),
    ),
  ];
}

/**
 * Fills a panel, and ties it to the map.
 * @param {HTMLElement} panel
 * @param {PlanView} view
 * @param {PlanMap | null} map
 * @param {(site: number) => HTMLElement[]} actions What can be done with a chosen site.
 * @returns {(site: number) => void} Chooses a site.
 */
export function showPlan(panel, view, map, actions = () => []) {
  const chosen = el("section", { class: "chosen", "aria-live": "polite", hidden: "" });
  const select = (/** @type {number} */ site) => {
    map?.select(site);
    chosen.hidden = site < 0;
    if (site < 0) return;
    const [heading, facts, ...rest] = siteDetails(view, site, map?.points);
    chosen.replaceChildren(
      heading,
      facts,
      el(
        "p",
        { class: "buttons" },
        ...actions(site),
        button("Show all sites", () => select(-1)),
      ),
      ...rest,
    );
    chosen.scrollIntoView({ block: "nearest" });
  };
  if (map) map.onSelect = select;

  const parts = [
    el(
      "dl",
      { class: "headlines" },
      ...view.headlines.map(({ label, value }) => el("div", {}, el("dt", {}, label), el("dd", {}, value))),
    ),
    el(
      "section",
      {},
      ...paragraphs(view.sentences.slice(0, 1), "proof"),
      ...paragraphs(view.sentences.slice(1), "quiet"),
      ...paragraphs(view.warnings, "warning"),
    ),
    chosen,
    view.against.length > 0 && section("Compared with today", ...paragraphs(view.against)),
    sitesTable(view, select),
    bandsTable(view),
    ...view.tables.map(titledTable),
    howToRepeat(view),
  ];
  panel.replaceChildren(...parts.filter((part) => part !== false));
  return select;
}
