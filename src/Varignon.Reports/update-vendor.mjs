// Refreshes vendor/ from the npm packages in package.json: npm ci && npm run vendor
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { feature } from "topojson-client";

/** The ISO 3166 code of the United States. They are drawn as their states, whose outlines are finer. */
const unitedStates = "840";

const stepsPerDegree = 1000;
const fullTurn = 360;

const vendored = (name) => new URL(`vendor/${name}`, import.meta.url);
const licence = (name) => new URL(`../../licenses/${name}`, import.meta.url);
const installed = (path) => new URL(`../../node_modules/${path}`, import.meta.url);
const readInstalled = (path) => readFileSync(installed(path), "utf8");

/** Copies one of Leaflet's files without its references to other files, which a report cannot fetch. */
function copyLeaflet(name, references) {
  const text = readInstalled(`leaflet/dist/${name}`);
  writeFileSync(vendored(name), text.replace(references, "").replaceAll("\r", ""));
}

/** Each ring of one layer of an atlas. */
function ringsOf(path, layer) {
  const atlas = JSON.parse(readInstalled(path));
  const shapes = feature(atlas, atlas.objects[layer]).features.filter(({ id }) => id !== unitedStates);
  return shapes.flatMap(({ geometry }) =>
    geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat(),
  );
}

/** A ring that goes on past the date line, in place of jumping there. */
function unwrapped(ring) {
  const corners = [];
  for (const [lon, lat] of ring) {
    const previous = corners.at(-1)?.[0] ?? lon;
    corners.push([lon + fullTurn * Math.round((previous - lon) / fullTurn), lat]);
  }

  // A ring that goes once around the Earth is Antarctica's, and is closed by way of the pole.
  const [firstLon] = corners[0];
  const [lastLon] = corners.at(-1);
  if (Math.abs(firstLon - lastLon) > fullTurn / 2) corners.push([lastLon, -90], [firstLon, -90]);
  return corners;
}

/** A ring as steps in longitude and latitude from each corner to the next. The first step is from 0, 0. */
function stepsOf(ring) {
  const positions = ring.flat().map((degrees) => Math.round(stepsPerDegree * degrees));
  return positions.map((position, k) => position - (positions[k - 2] ?? 0));
}

copyLeaflet("leaflet.js", /\/\/# sourceMappingURL.*$/);
copyLeaflet("leaflet.css", /^.*url\(.*$/gm);
copyFileSync(installed("leaflet/LICENSE"), licence("Leaflet.txt"));
copyFileSync(installed("world-atlas/LICENSE"), licence("ISC.txt"));

const countries = ringsOf("world-atlas/countries-50m.json", "countries");
const states = ringsOf("us-atlas/states-10m.json", "states");
const outlines = [...countries, ...states].map(unwrapped).map(stepsOf);
writeFileSync(vendored("outlines.json"), JSON.stringify(outlines) + "\n");
