// The shapes and markers that stand on a map.
import { palette } from "./colours.js";
import { clamp, el, swatch } from "./dom.js";

/** @import { MapView, Place, SiteView } from "./views" */

// The sizes of markers, in pixels.
const todayMarkerSize = 12;
const existingMarkerSize = 16;
const minSiteMarkerSize = 10;
const maxSiteMarkerSize = 20;

/** Within its limits, a site's marker is this fraction of the spacing that the sites would have on an even grid. */
const markersPerSpacing = 7;

/** How far an arrow key moves a site, in pixels. */
const keyStep = 8;

/** @type {Record<string, L.PointTuple | undefined>} */
const arrowSteps = {
  ArrowLeft: [-keyStep, 0],
  ArrowRight: [keyStep, 0],
  ArrowUp: [0, -keyStep],
  ArrowDown: [0, keyStep],
};

const smallCircle = { radius: 3, color: palette.ink, weight: 1, fillOpacity: 1 };

/**
 * Leaflet puts y before x, on the plane too.
 * @param {Place} place
 * @returns {L.LatLngTuple}
 */
export function toLatLng([x, y]) {
  return [y, x];
}

/**
 * @param {L.LatLng} latLng
 * @returns {Place}
 */
export function toPlace({ lat, lng }) {
  return [lng, lat];
}

/**
 * The areas, the candidates, today's sites and the existing ones. None of them can be clicked.
 * @param {MapView} view
 * @returns {L.Layer[]}
 */
export function problemLayers(view) {
  const withinStyle = { color: palette.ink, dashArray: "8 4", fill: false };
  const forbiddenStyle = { color: palette.forbidden, dashArray: "4 3", fillOpacity: 0.2 };
  const candidateStyle = { ...smallCircle, fillColor: palette.white, interactive: false };
  return [
    ...view.within.map((rings) => areaPolygon(rings, withinStyle)),
    ...view.forbidden.map((rings) => areaPolygon(rings, forbiddenStyle)),
    ...view.candidates.map((place) => L.circleMarker(toLatLng(place), candidateStyle)),
    ...view.today.map(todayMarker),
    ...view.existing.map(existingMarker),
  ];
}

/**
 * @param {Place[]} hull
 * @param {string} colour
 */
export function serviceArea(hull, colour) {
  const style = { color: colour, weight: 1, opacity: 0.7, fillOpacity: 0.06, interactive: false };
  return L.polygon(hull.map(toLatLng), style);
}

/**
 * A site among very many. It can be clicked, but cannot take the focus or be dragged.
 * @param {Place} place
 * @param {string} colour
 */
export function siteCircle(place, colour) {
  return L.circleMarker(toLatLng(place), { ...smallCircle, fillColor: colour, bubblingMouseEvents: false });
}

/**
 * A site that can be used by keyboard too. Enter selects it. If it can be dragged, the arrow keys move it, and Enter
 * then drops it.
 * @param {L.Map} map
 * @param {SiteView} site
 * @param {Place} place
 * @param {object} options
 * @param {number} options.siteCount How many sites the map shows.
 * @param {() => void} options.onSelect
 * @param {((place: Place, isDropped: boolean) => void) | null} options.onDrag Null if it cannot be dragged.
 */
export function siteMarker(map, { colour, figures }, place, { siteCount, onSelect, onDrag }) {
  const evenSize = map.getSize().x / markersPerSpacing / Math.sqrt(siteCount);
  const size = Math.round(clamp(evenSize, minSiteMarkerSize, maxSiteMarkerSize));
  const marker = L.marker(toLatLng(place), {
    icon: markerIcon(colour, figures.existing ? "site square" : "site", size),
    title: `Site ${figures.id}`,
    draggable: onDrag !== null,
  });

  const reportMove = () => onDrag?.(toPlace(marker.getLatLng()), false);
  const reportDrop = () => onDrag?.(toPlace(marker.getLatLng()), true);
  marker.on("drag", reportMove);
  marker.on("dragend", reportDrop);

  let isMovedByKeys = false;
  marker.on("keydown", ({ originalEvent: press }) => {
    const step = arrowSteps[press.key];
    if (press.key === "Enter" && isMovedByKeys) {
      reportDrop();
    } else if (press.key === "Enter") {
      onSelect();
    } else if (step && onDrag) {
      // The key would otherwise move the map as well.
      L.DomEvent.stop(press);
      const pixel = map.latLngToLayerPoint(marker.getLatLng()).add(step);
      marker.setLatLng(map.layerPointToLatLng(pixel));
      isMovedByKeys = true;
      reportMove();
    }
  });
  return marker;
}

/**
 * @param {L.Layer} mark
 * @param {string} name
 * @param {boolean} isPermanent If not, the name is shown only under the pointer.
 */
export function nameMark(mark, name, isPermanent) {
  // Leaflet would take a string for markup.
  mark.bindTooltip(el("span", {}, name), {
    permanent: isPermanent,
    direction: "top",
    offset: [0, -6],
    className: isPermanent ? "name" : "",
  });
}

/**
 * @param {Place[][]} rings
 * @param {L.PathOptions} style
 */
function areaPolygon(rings, style) {
  const corners = rings.map((ring) => ring.map(toLatLng));
  return L.polygon(corners, { interactive: false, weight: 1.5, ...style });
}

/**
 * It lies under the plan's sites.
 * @param {Place} place
 */
function todayMarker(place) {
  const icon = markerIcon(palette.white, "diamond", todayMarkerSize);
  return L.marker(toLatLng(place), { icon, interactive: false, keyboard: false, zIndexOffset: -1000 });
}

/** @param {Place} place */
function existingMarker(place) {
  const icon = markerIcon(palette.neutral, "site square", existingMarkerSize);
  return L.marker(toLatLng(place), { icon, interactive: false, keyboard: false });
}

/**
 * @param {string} colour
 * @param {string} shape
 * @param {number} size
 */
function markerIcon(colour, shape, size) {
  return L.divIcon({ html: swatch(colour, shape), className: "mark", iconSize: [size, size] });
}
