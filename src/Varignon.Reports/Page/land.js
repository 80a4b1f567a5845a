// The built-in outlines of countries and states.

/** Closer than this the outlines are too coarse, and would put a harbour town in the sea. */
const closestZoom = 10.5;

/**
 * A ring is added when it first comes into sight.
 * @param {L.Map} map
 * @param {number[][]} outlines Rings as steps in thousandths of a degree.
 * @param {number[]} turns The copies of the Earth to draw, in degrees of longitude.
 */
export function addLand(map, outlines, turns) {
  const pane = map.createPane("land");
  const renderer = L.svg({ pane: "land", padding: 0.3 });
  /** @type {(steps: number[], turn: number, visit: (lat: number, lon: number) => void) => void} */
  const walk = (steps, turn, visit) => {
    for (let k = 0, x = 0, y = 0; k < steps.length; k += 2)
      visit((y += steps[k + 1]) / 1000, turn + (x += steps[k]) / 1000);
  };
  const unseen = new Set(
    turns.flatMap((turn) =>
      outlines.map((steps) => {
        const ring = { steps, turn, south: 90, north: -90, west: Infinity, east: -Infinity };
        walk(steps, turn, (lat, lon) => {
          ring.south = Math.min(ring.south, lat);
          ring.north = Math.max(ring.north, lat);
          ring.west = Math.min(ring.west, lon);
          ring.east = Math.max(ring.east, lon);
        });
        return ring;
      }),
    ),
  );

  const update = () => {
    pane.hidden = map.getZoom() > closestZoom;
    map.getContainer().classList.toggle("sea", !pane.hidden);
    const sight = map.getBounds().pad(0.3);
    for (const ring of unseen) {
      if (
        pane.hidden ||
        !sight.intersects([
          [ring.south, ring.west],
          [ring.north, ring.east],
        ])
      )
        continue;
      /** @type {L.LatLngTuple[]} */
      const corners = [];
      walk(ring.steps, ring.turn, (lat, lon) => corners.push([lat, lon]));
      L.polygon(corners, {
        renderer,
        color: "#b4b9c0",
        weight: 0.8,
        fillColor: "#fff",
        fillOpacity: 1,
        interactive: false,
      }).addTo(map);
      unseen.delete(ring);
    }
  };
  map.on("moveend", update).attributionControl.addAttribution("Outlines: Natural Earth, US Census Bureau");
  update();
}
