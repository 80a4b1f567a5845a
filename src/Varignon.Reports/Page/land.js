// The built-in outlines of countries and states.
import { palette } from "./colours.js";

/** @typedef {{ steps: number[], turn: number, bounds: L.LatLngBounds }} LandRing */

/** Closer than this the outlines are too coarse, and would put a harbour town in the sea. */
const maxLandZoom = 10.5;

/** Land is drawn this far beyond the map's box, as a share of it, so that it is there when the map is dragged. */
const landPadding = 0.3;

const stepsPerDegree = 1000;

/**
 * Draws the land. A ring is added to the map when it first comes into sight, as adding all takes a noticeable time.
 * @param {L.Map} map
 * @param {number[][]} outlines Each ring as steps in longitude and latitude, in thousandths of a degree.
 * @param {number[]} turns The copies of the Earth to draw, each as a shift in degrees of longitude.
 */
export function addLand(map, outlines, turns) {
  const pane = map.createPane("land");
  const style = {
    renderer: L.svg({ pane: "land", padding: landPadding }),
    color: palette.border,
    weight: 0.8,
    fillColor: palette.white,
    fillOpacity: 1,
    interactive: false,
  };
  const unseen = new Set(turns.flatMap((turn) => outlines.map((steps) => landRing(steps, turn))));

  function update() {
    const showsLand = map.getZoom() <= maxLandZoom;
    pane.hidden = !showsLand;
    map.getContainer().classList.toggle("sea", showsLand);
    if (!showsLand) return;

    const inSight = map.getBounds().pad(landPadding);
    for (const ring of unseen) {
      if (!inSight.intersects(ring.bounds)) continue;
      L.polygon(cornersOf(ring), style).addTo(map);
      unseen.delete(ring);
    }
  }

  map.on("moveend", update);
  map.attributionControl.addAttribution("Outlines: Natural Earth, US Census Bureau");
  update();
}

/**
 * @param {number[]} steps
 * @param {number} turn
 * @param {(lat: number, lon: number) => void} visit Gets each corner in turn.
 */
function walkRing(steps, turn, visit) {
  let x = 0;
  let y = 0;
  for (let k = 0; k < steps.length; k += 2) {
    x += steps[k];
    y += steps[k + 1];
    visit(y / stepsPerDegree, turn + x / stepsPerDegree);
  }
}

/**
 * @param {number[]} steps
 * @param {number} turn
 * @returns {LandRing}
 */
function landRing(steps, turn) {
  let south = Infinity;
  let north = -Infinity;
  let west = Infinity;
  let east = -Infinity;
  walkRing(steps, turn, (lat, lon) => {
    south = Math.min(south, lat);
    north = Math.max(north, lat);
    west = Math.min(west, lon);
    east = Math.max(east, lon);
  });
  return { steps, turn, bounds: L.latLngBounds([south, west], [north, east]) };
}

/** @param {LandRing} ring */
function cornersOf({ steps, turn }) {
  /** @type {L.LatLngTuple[]} */
  const corners = [];
  walkRing(steps, turn, (lat, lon) => corners.push([lat, lon]));
  return corners;
}
