// Drawing a polygon on the map, by pointer or by keyboard.
import { palette } from "./colours.js";
import { toLatLng, toPlace } from "./marks.js";

/** @import { PlanMap } from "./map.js" */
/** @import { Place } from "./views" */

/** The significant digits of a corner. They are finer than any click, and keep the file of areas readable. */
const cornerDigits = 9;

const minCorners = 3;

/**
 * A corner is set by a click, or by Enter at the map's centre. Escape gives up.
 * @param {PlanMap} map
 * @param {(ring: Place[] | null) => void} onEnd Gets null if there are too few corners.
 * @returns {() => void} Ends the drawing.
 */
export function startDrawing(map, onEnd) {
  const { leaflet } = map;
  const style = { color: palette.forbidden, interactive: false };
  const outline = L.polygon([], { ...style, weight: 2, dashArray: "4 3" });
  const shapes = L.layerGroup([outline]).addTo(leaflet);

  /** @type {Place[]} */
  let ring = [];

  /** @param {Place} place */
  function addCorner([x, y]) {
    /** @type {Place} */
    const corner = [Number(x.toPrecision(cornerDigits)), Number(y.toPrecision(cornerDigits))];
    ring.push(corner);
    outline.addLatLng(toLatLng(corner));
    shapes.addLayer(L.circleMarker(toLatLng(corner), { ...style, radius: 4 }));
  }

  /** @param {KeyboardEvent} event */
  function onKey({ key, target }) {
    if (key === "Enter" && target === leaflet.getContainer()) addCorner(toPlace(leaflet.getCenter()));
    if (key === "Escape") {
      ring = [];
      finish();
    }
  }

  function finish() {
    shapes.remove();
    map.onPlace = null;
    leaflet.doubleClickZoom.enable();
    document.body.classList.remove("drawing");
    document.removeEventListener("keydown", onKey);
    onEnd(ring.length >= minCorners ? ring : null);
  }

  map.onPlace = addCorner;
  leaflet.doubleClickZoom.disable();
  document.body.classList.add("drawing");
  document.addEventListener("keydown", onKey);
  leaflet.getContainer().focus({ preventScroll: true });
  return finish;
}
