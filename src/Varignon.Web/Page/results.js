// What stands beside a finished job: its downloads, and cost against count.
import { byId } from "./controls.js";
import { button, el, paragraphs, table } from "./dom.js";
import { sweepCharts } from "./sweep.js";

/** @import { Order, TextFile } from "./api.js" */
/** @import { Run } from "./state.js" */
/** @import { PlanView, SweepView } from "./views" */
/** @typedef {{ format: string, label: string, isMap?: boolean }} Download */

/** @type {Download[]} */
const planDownloads = [
  { format: "html", label: "Report" },
  { format: "xlsx", label: "Excel" },
  { format: "csv", label: "CSV" },
  { format: "sites.csv", label: "Sites as CSV" },
  { format: "geojson", label: "GeoJSON", isMap: true },
  { format: "gpkg", label: "GeoPackage", isMap: true },
  { format: "svg", label: "Figure", isMap: true },
  { format: "json", label: "Plan file" },
];

/** @type {Download[]} */
const sweepDownloads = [
  { format: "html", label: "Report" },
  { format: "csv", label: "CSV" },
  { format: "json", label: "JSON" },
];

const meanDigits = 4;

/**
 * @param {Run} run
 * @param {PlanView} view
 */
export function showDownloads(run, view) {
  const hasTwoAxes = view.axes.length === 2;
  const downloads = planDownloads.filter(({ isMap }) => hasTwoAxes || !isMap);

  const host = byId("saving");
  host.replaceChildren(el("p", {}, "Download", ...downloadLinks(run, downloads)), commandToRepeat(run, view.command));
  host.hidden = false;
}

/**
 * @param {Run} run
 * @param {SweepView} view
 * @param {{ onChoose: (count: number) => void, onClose: () => void }} actions
 */
export function showCounts(run, view, { onChoose, onClose }) {
  // The page's sweeps vary only the count, so there is at most one series.
  const points = view.series[0]?.points ?? [];
  const rows = points.map(({ count, mean }) => [
    button(`Solve for ${count}`, () => onChoose(count), { class: "plain" }),
    mean.toPrecision(meanDigits),
  ]);

  const host = byId("counts");
  host.replaceChildren(
    el("h2", {}, "Cost against count ", button("Close", onClose, { class: "plain" })),
    sweepCharts(view),
    ...paragraphs(view.sentences, "quiet"),
    table(["Sites", `Mean ${view.unit ?? "distance"}`], rows),
    el("p", { class: "buttons" }, "Download", ...downloadLinks(run, sweepDownloads)),
  );
  host.hidden = false;
  host.scrollIntoView({ block: "nearest" });
}

/**
 * @param {Run} run
 * @param {Download[]} downloads
 */
function downloadLinks(run, downloads) {
  return downloads.map(({ format, label }) =>
    el("a", { href: `/v1/jobs/${run.id}/result?format=${format}`, download: "" }, label),
  );
}

/**
 * A button that copies the command, and links to the files that the page made for it.
 * @param {Run} run
 * @param {string} command
 */
function commandToRepeat(run, command) {
  const copy = button("Copy the command line", async () => {
    try {
      await navigator.clipboard.writeText(command);
      copy.textContent = "Copied";
    } catch {
      // A page that came over plain HTTP from another machine has no clipboard, and the user may deny it.
      copy.replaceWith(el("code", {}, command));
    }
  });

  const links = textFilesOf(run.order).map(({ name, text }) =>
    el("a", { href: `data:text/plain;charset=utf-8,${encodeURIComponent(text)}`, download: name }, name),
  );
  return el("p", {}, copy, links.length > 0 && "It needs", ...links);
}

/**
 * @param {Order} order
 * @returns {TextFile[]}
 */
function textFilesOf(order) {
  return Object.values(order).filter((value) => typeof value === "object" && "text" in value);
}
