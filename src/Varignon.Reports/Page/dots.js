// The demand, on a canvas of its own: Leaflet's markers cannot carry a hundred thousand points.
import { palette } from "./colours.js";
import { clamp } from "./dom.js";

/** @import { MapView, Points } from "./views" */

/** Stands for no point or no site where an index is expected. */
export const none = -1;

const dotOpacity = 0.65;

/** A click hits a point within so many pixels. */
const hitRadius = 10;

/** A finer canvas would take longer to draw, and look no better. */
const maxPixelRatio = 2;

// The radius of a dot of mean weight is this share of the spacing that the visible points would have on an even grid,
// within limits in pixels. So dots grow as fewer are in sight.
const meanRadiusPerSpacing = 0.15;
const minMeanRadius = 0.55;
const maxMeanRadius = 6;

// These limits keep light points visible, and heavy ones from hiding the rest.
const minDotRadius = 0.5;
const minShareOfMeanRadius = 0.4;
const minRadiiAcross = 45;

/**
 * Unpacks what the class PackedPoints has written.
 * @param {MapView} view
 * @returns {Promise<Points>}
 */
export async function unpack(view) {
  const text = atob(view.points);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const unzipped = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const packed = await new Response(unzipped).json();

  const [minX, minY, maxX, maxY] = view.extent.bounds;
  const x = unpackAxis(packed.x, packed.steps, minX, maxX);
  const y = unpackAxis(packed.y, packed.steps, minY, maxY);
  return { ...packed, x, y };
}

/**
 * @param {number[]} differences From each coordinate to the next, in steps.
 * @param {number} steps How many lie between `low` and `high`.
 * @param {number} low
 * @param {number} high
 */
function unpackAxis(differences, steps, low, high) {
  let step = 0;
  return differences.map((difference) => {
    step += difference;
    return low + (step / steps) * (high - low);
  });
}

/**
 * @param {string} colour As #rrggbb.
 * @returns {number[]} Red, green and blue, from 0 to 255.
 */
function channelsOf(colour) {
  return [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
}

/**
 * Lays a translucent disc with a soft rim over an image. This is many times faster than the canvas's own arcs.
 * @param {ImageData} image
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {number[]} channels
 */
function drawDisc({ data, width, height }, x, y, radius, channels) {
  const firstRow = Math.max(0, Math.floor(y - radius));
  const firstColumn = Math.max(0, Math.floor(x - radius));
  for (let row = firstRow; row < height && row < y + radius; row++) {
    for (let column = firstColumn; column < width && column < x + radius; column++) {
      // The disc fades out over one pixel at its rim.
      const fromCentre = Math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2);
      const opacity = dotOpacity * Math.min(1, radius + 0.5 - fromCentre);
      if (opacity <= 0) continue;

      // Porter and Duff's "source over". A pixel is four bytes: red, green, blue and alpha.
      const pixel = 4 * (row * width + column);
      const alpha = opacity + (data[pixel + 3] / 255) * (1 - opacity);
      for (let channel = 0; channel < 3; channel++) {
        data[pixel + channel] += (opacity / alpha) * (channels[channel] - data[pixel + channel]);
      }
      data[pixel + 3] = 255 * alpha;
    }
  }
}

/** A layer of dots, whose areas are proportional to the weights. */
export class Dots {
  #map;
  #canvas = document.createElement("canvas");

  // The points' pixels at zoom 0.
  #x = new Float64Array();
  #y = new Float64Array();

  /** Each dot's radius as a multiple of that for the mean weight. */
  #size = new Float32Array();

  /** @type {Map<string, number[]>} The points of each colour, in the order of drawing. */
  #byColour = new Map();

  /** @param {L.Map} map */
  constructor(map) {
    this.#map = map;
    this.#canvas.className = "dots";
    map.createPane("dots").append(this.#canvas);
    map.on("moveend resize", () => this.#draw());
  }

  /**
   * Replaces the points. They are not seen until they are painted.
   * @param {Points} points
   */
  place(points) {
    const count = points.x.length;
    const meanWeight = points.weight.reduce((sum, weight) => sum + weight, 0) / count || 1;
    this.#x = new Float64Array(count);
    this.#y = new Float64Array(count);
    this.#size = new Float32Array(count);
    this.#byColour = new Map();
    for (let point = 0; point < count; point++) {
      const pixel = this.#map.project([points.y[point], points.x[point]], 0);
      this.#x[point] = pixel.x;
      this.#y[point] = pixel.y;
      this.#size[point] = Math.sqrt(points.weight[point] / meanWeight);
    }
  }

  /** @param {(point: number) => string} colourOf Gives a colour as #rrggbb. */
  paint(colourOf) {
    // Faded points come first, so that the others lie on top.
    this.#byColour = new Map([[palette.faded, []]]);
    for (let point = 0; point < this.#x.length; point++) {
      const colour = colourOf(point);
      const group = this.#byColour.get(colour);
      if (group) group.push(point);
      else this.#byColour.set(colour, [point]);
    }
    this.#draw();
  }

  /**
   * The point under a pixel of the map's box, or `none`.
   * @param {L.Point} pixel
   */
  find(pixel) {
    const { xOf, yOf } = this.#projection();
    let nearest = none;
    let nearestDistance = hitRadius;
    for (let point = 0; point < this.#x.length; point++) {
      const away = Math.hypot(xOf(point) - pixel.x, yOf(point) - pixel.y);
      if (away < nearestDistance) {
        nearest = point;
        nearestDistance = away;
      }
    }
    return nearest;
  }

  /** Where each point now is in the map's box, in pixels. */
  #projection() {
    const scale = this.#map.getZoomScale(this.#map.getZoom(), 0);
    const corner = this.#map.getPixelBounds().getTopLeft();
    return {
      xOf: (/** @type {number} */ point) => this.#x[point] * scale - corner.x,
      yOf: (/** @type {number} */ point) => this.#y[point] * scale - corner.y,
    };
  }

  /** @param {L.Point} box */
  #countVisible(box) {
    const { xOf, yOf } = this.#projection();
    let visible = 0;
    for (let point = 0; point < this.#x.length; point++) {
      const x = xOf(point);
      const y = yOf(point);
      if (x > 0 && x < box.x && y > 0 && y < box.y) visible++;
    }
    return visible;
  }

  /**
   * Lays the canvas over the map's box.
   * @param {L.Point} box
   * @param {number} pixelRatio
   */
  #fitCanvas(box, pixelRatio) {
    L.DomUtil.setPosition(this.#canvas, this.#map.containerPointToLayerPoint([0, 0]));
    this.#canvas.width = box.x * pixelRatio;
    this.#canvas.height = box.y * pixelRatio;
    this.#canvas.style.width = `${box.x}px`;
    this.#canvas.style.height = `${box.y}px`;
  }

  #draw() {
    const box = this.#map.getSize();
    const pixelRatio = Math.min(maxPixelRatio, devicePixelRatio);
    this.#fitCanvas(box, pixelRatio);
    const { width, height } = this.#canvas;
    if (width === 0 || height === 0) return;

    const side = Math.sqrt(box.x * box.y);
    const spacing = side / Math.sqrt(this.#countVisible(box) + 1);
    const meanRadius = clamp(meanRadiusPerSpacing * spacing, minMeanRadius, maxMeanRadius);
    const minRadius = Math.max(minDotRadius, minShareOfMeanRadius * meanRadius);
    const maxRadius = side / minRadiiAcross;

    const { xOf, yOf } = this.#projection();
    const image = new ImageData(width, height);
    for (const [colour, points] of this.#byColour) {
      const channels = channelsOf(colour);
      for (const point of points) {
        const radius = clamp(meanRadius * this.#size[point], minRadius, maxRadius);
        drawDisc(image, pixelRatio * xOf(point), pixelRatio * yOf(point), pixelRatio * radius, channels);
      }
    }
    this.#canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}
