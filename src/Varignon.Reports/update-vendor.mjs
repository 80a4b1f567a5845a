// Refreshes vendor/ from the npm packages in package.json: npm ci && npm run vendor
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { feature } from "topojson-client";

const vendor = new URL("vendor/", import.meta.url);
const installed = (path) => new URL(`../../node_modules/${path}`, import.meta.url);
const read = (path) => readFileSync(installed(path), "utf8");

writeFileSync(
  new URL("leaflet.js", vendor),
  read("leaflet/dist/leaflet.js")
    .replace(/\/\/# sourceMappingURL.*$/, "")
    .replaceAll("\r", ""),
);
writeFileSync(
  new URL("leaflet.css", vendor),
  read("leaflet/dist/leaflet.css")
    .replace(/^.*url\(.*$/gm, "")
    .replaceAll("\r", ""),
);
copyFileSync(installed("leaflet/LICENSE"), new URL("../../../licenses/Leaflet.txt", vendor));
copyFileSync(installed("world-atlas/LICENSE"), new URL("../../../licenses/ISC.txt", vendor));

/** Each ring of an atlas's layer. The United States are drawn as their states, which are finer. */
function rings(path, layer) {
  const atlas = JSON.parse(read(path));
  const shapes = feature(atlas, atlas.objects[layer]).features.filter(({ id }) => id !== "840");
  return shapes.flatMap(({ geometry }) =>
    geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat(),
  );
}

/** Steps in thousandths of a degree, from 0,0. A ring goes on past the date line; one around the South Pole is closed there. */
function steps(ring) {
  const corners = [];
  for (const [lon, lat] of ring)
    corners.push([lon + 360 * Math.round(((corners.at(-1)?.[0] ?? lon) - lon) / 360), lat]);
  if (Math.abs(corners[0][0] - corners.at(-1)[0]) > 180) corners.push([corners.at(-1)[0], -90], [corners[0][0], -90]);
  const whole = corners.flat().map((degrees) => Math.round(1000 * degrees));
  return whole.map((value, k) => value - (whole[k - 2] ?? 0));
}

const all = [...rings("world-atlas/countries-50m.json", "countries"), ...rings("us-atlas/states-10m.json", "states")];
writeFileSync(new URL("outlines.json", vendor), JSON.stringify(all.map(steps)) + "\n");
