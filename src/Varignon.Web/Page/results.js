// What stands beside a finished job: its downloads, and cost against count.
import { button, el, paragraphs, table } from "./dom.js";
import { byId } from "./form.js";
import { state } from "./state.js";
import { sweepCharts } from "./sweep.js";

/** @import { Run } from "./state.js" */
/** @import { PlanView, SiteFigures, SweepView } from "./views" */

const formats = {
  html: "Report",
  xlsx: "Excel",
  csv: "CSV",
  "sites.csv": "Sites as CSV",
  geojson: "GeoJSON",
  gpkg: "GeoPackage",
  svg: "Figure",
  json: "Plan file",
};

/** @type {(run: Run, named: [string, string][]) => HTMLElement} */
const downloads = (run, named) =>
  el(
    "p",
    {},
    "Download",
    ...named.map(([format, label]) =>
      el("a", { href: `/v1/jobs/${run.id}/result?format=${format}`, download: "" }, label),
    ),
  );

/** The command, and the files that the page made for it. @type {(run: Run, command: string) => HTMLElement} */
function repeating(run, command) {
  const copy = button("Copy the command line", () =>
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(command))
      .then(
        () => (copy.textContent = "Copied"),
        () => copy.replaceWith(el("code", {}, command)),
      ),
  );
  const made = Object.values(run.order).flatMap((value) =>
    typeof value === "object" && "text" in value ? [value] : [],
  );
  const links = made.map(({ name, text }) =>
    el("a", { href: `data:text/plain;charset=utf-8,${encodeURIComponent(text)}`, download: name }, name),
  );
  return el("p", {}, copy, links.length > 0 && "It needs", ...links);
}

/** @type {(run: Run, view: PlanView) => void} */
export function showSaving(run, view) {
  const fitting = Object.entries(formats).filter(
    ([format]) => view.axes.length === 2 || !["geojson", "gpkg", "svg"].includes(format),
  );
  byId("saving").replaceChildren(downloads(run, fitting), repeating(run, view.command));
  byId("saving").hidden = false;
}

/** @type {(run: Run, view: SweepView, choose: (count: number) => void, close: () => void) => void} */
export function showCounts(run, view, choose, close) {
  const rows = (view.series[0]?.points ?? []).map(({ count, mean }) => [
    button(`Solve for ${count}`, () => choose(count), { class: "plain" }),
    mean.toPrecision(4),
  ]);
  byId("counts").replaceChildren(
    el("h2", {}, "Cost against count ", button("Close", close, { class: "plain" })),
    sweepCharts(view),
    ...paragraphs(view.sentences, "quiet"),
    table(["Sites", `Mean ${view.unit ?? "distance"}`], rows),
    el(
      "p",
      { class: "buttons" },
      ...downloads(run, [
        ["html", "Report"],
        ["csv", "CSV"],
        ["json", "JSON"],
      ]).childNodes,
    ),
  );
  byId("counts").hidden = false;
  byId("counts").scrollIntoView({ block: "nearest" });
}

/**
 * Sites as a table that the solver reads. Each keeps the terms that it had from its own list.
 * @type {(axes: string[], sites: SiteFigures[], withTerms: boolean) => string}
 */
export function sitesTable(axes, sites, withTerms) {
  // The decimal mark that is chosen holds for every file of the order.
  const number = (/** @type {number | string | null} */ value) =>
    state.fields.decimal === "comma" && value ? `"${String(value).replace(".", ",")}"` : value;
  const row = (/** @type {SiteFigures} */ { id, coordinates, capacity, minLoad, cost }) => [
    `"${id.replaceAll('"', '""')}"`,
    ...[...(coordinates ?? []), ...(withTerms ? [capacity, minLoad || "", cost || ""] : [])].map(number),
  ];
  return [["id", ...axes, ...(withTerms ? ["capacity", "min_load", "cost"] : [])], ...sites.map(row)]
    .map((cells) => `${cells.join(",")}\n`)
    .join("");
}
