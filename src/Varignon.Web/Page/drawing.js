// Drawing a polygon on the map, by pointer or by keyboard.

/** @import { Place } from "./views" */

/**
 * Corners are set by a click, or by Enter at the map's centre. Escape gives up.
 * @param {import("./map.js").PlanMap} view
 * @param {(ring: Place[] | null) => void} end Gets null if there are fewer than three corners.
 * @returns {() => void} Ends the drawing.
 */
export function startDrawing(view, end) {
  /** @type {Place[]} */
  const ring = [];
  const { map } = view;
  const outline = L.polygon([], { color: "#b3261e", weight: 2, dashArray: "4 3", interactive: false });
  const shapes = L.layerGroup([outline]).addTo(map);
  const listening = new AbortController();
  const add = (/** @type {Place} */ place) => {
    const [x, y] = place.map((value) => Number(value.toPrecision(9)));
    ring.push([x, y]);
    outline.addLatLng([y, x]);
    shapes.addLayer(L.circleMarker([y, x], { radius: 4, color: "#b3261e", interactive: false }));
  };
  const finish = () => {
    listening.abort();
    shapes.remove();
    view.onPlace = null;
    map.doubleClickZoom.enable();
    document.body.classList.remove("drawing");
    end(ring.length >= 3 ? ring : null);
  };
  const press = (/** @type {KeyboardEvent} */ { key, target }) => {
    if (key === "Enter" && target === map.getContainer()) add([map.getCenter().lng, map.getCenter().lat]);
    if (key !== "Escape") return;
    ring.length = 0;
    finish();
  };

  view.onPlace = add;
  map.doubleClickZoom.disable();
  document.body.classList.add("drawing");
  document.addEventListener("keydown", press, { signal: listening.signal });
  map.getContainer().focus({ preventScroll: true });
  return finish;
}
