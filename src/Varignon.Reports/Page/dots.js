// The demand on a canvas of its own: Leaflet's markers cannot carry a hundred thousand points.

/** @import { MapView, Points } from "./views" */

/** @type {(view: MapView) => Promise<Points>} */
export async function unpack(view) {
  const text = atob(view.points);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const points = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  ["x", "y"].forEach((name, axis) => {
    const [least, most] = [view.extent.bounds[axis], view.extent.bounds[axis + 2]];
    let at = 0;
    points[name] = points[name].map(
      (/** @type {number} */ step) => least + ((at += step) / points.steps) * (most - least),
    );
  });
  return points;
}

/**
 * Lays a translucent disc with a soft rim over an image, many times faster than the canvas's own arcs.
 * @type {(image: ImageData, x: number, y: number, radius: number, rgb: number) => void}
 */
function disc({ data, width, height }, x, y, radius, rgb) {
  for (let row = Math.max(0, Math.floor(y - radius)); row < height && row < y + radius; row++) {
    for (let column = Math.max(0, Math.floor(x - radius)); column < width && column < x + radius; column++) {
      const cover = 0.65 * Math.min(1, radius + 0.5 - Math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2));
      if (cover <= 0) continue;
      const at = 4 * (row * width + column);
      const alpha = cover + (data[at + 3] / 255) * (1 - cover);
      for (let channel = 0; channel < 3; channel++)
        data[at + channel] += (cover / alpha) * (((rgb >> (16 - 8 * channel)) & 255) - data[at + channel]);
      data[at + 3] = 255 * alpha;
    }
  }
}

export class Dots {
  #canvas = document.createElement("canvas");
  #x = new Float64Array();
  #y = new Float64Array();
  #size = new Float32Array();
  /** The points of each colour, the faded ones first. @type {[string, number[]][]} */
  #groups = [];
  #map;

  static faded = "#c6cad0";

  /** @param {L.Map} map */
  constructor(map) {
    this.#map = map;
    this.#canvas.className = "dots";
    map.createPane("dots").append(this.#canvas);
    map.on("moveend resize", () => this.#draw());
  }

  /** @param {Points} points */
  place(points) {
    const count = points.x.length;
    const mean = points.weight.reduce((sum, weight) => sum + weight, 0) / count || 1;
    [this.#x, this.#y, this.#size, this.#groups] = [
      new Float64Array(count),
      new Float64Array(count),
      new Float32Array(count),
      [],
    ];
    for (let k = 0; k < count; k++) {
      const { x, y } = this.#map.project([points.y[k], points.x[k]], 0);
      [this.#x[k], this.#y[k], this.#size[k]] = [x, y, Math.sqrt(points.weight[k] / mean)];
    }
  }

  /** @param {(point: number) => string} colourOf */
  paint(colourOf) {
    const groups = new Map([[Dots.faded, /** @type {number[]} */ ([])]]);
    for (let k = 0; k < this.#x.length; k++) {
      const colour = colourOf(k);
      if (!groups.get(colour)?.push(k)) groups.set(colour, [k]);
    }
    this.#groups = [...groups];
    this.#draw();
  }

  /** The point under a spot of the map's box; -1 if none is. @param {L.Point} spot */
  find(spot) {
    const { scale, corner } = this.#window();
    let [found, least] = [-1, 10];
    for (let k = 0; k < this.#x.length; k++) {
      const away = Math.hypot(this.#x[k] * scale - corner.x - spot.x, this.#y[k] * scale - corner.y - spot.y);
      if (away < least) [found, least] = [k, away];
    }
    return found;
  }

  #window() {
    return {
      scale: this.#map.getZoomScale(this.#map.getZoom(), 0),
      corner: this.#map.getPixelBounds().getTopLeft(),
      box: this.#map.getSize(),
    };
  }

  #draw() {
    const { scale, corner, box } = this.#window();
    const [canvas, ratio, xs, ys, sizes] = [this.#canvas, Math.min(2, devicePixelRatio), this.#x, this.#y, this.#size];
    L.DomUtil.setPosition(canvas, this.#map.containerPointToLayerPoint([0, 0]));
    [canvas.width, canvas.height, canvas.style.width, canvas.style.height] = [
      box.x * ratio,
      box.y * ratio,
      `${box.x}px`,
      `${box.y}px`,
    ];
    if (canvas.width * canvas.height === 0) return;
    let seen = 1;
    for (let k = 0; k < xs.length; k++)
      if (
        Math.abs(xs[k] * scale - corner.x - box.x / 2) < box.x / 2 &&
        Math.abs(ys[k] * scale - corner.y - box.y / 2) < box.y / 2
      )
        seen++;

    // Dots grow as fewer are in sight.
    const side = Math.sqrt(box.x * box.y);
    const usual = Math.min(6, Math.max(0.55, (0.15 * side) / Math.sqrt(seen)));
    const image = new ImageData(canvas.width, canvas.height);
    for (const [colour, points] of this.#groups) {
      const rgb = parseInt(colour.slice(1), 16);
      for (const k of points) {
        const radius = Math.min(side / 45, Math.max(0.5, 0.4 * usual, usual * sizes[k]));
        disc(image, ratio * (xs[k] * scale - corner.x), ratio * (ys[k] * scale - corner.y), ratio * radius, rgb);
      }
    }
    canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}
