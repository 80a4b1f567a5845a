// The map and the line above it.
import { call } from "./api.js";
import { byId } from "./form.js";
import { PlanMap } from "./map.js";

/** @import { MapView, Place, SiteView } from "./views" */

export const say = (/** @type {string} */ text) => void (byId("status").textContent = text);

const outlines = call("/page/outlines.json").catch(() => []);

export const stage = {
  /** @type {PlanMap | null} */
  map: null,
  /** @type {MapView | null} */
  view: null,

  /** The map stays where it is, unless `anew`. @type {(view: MapView, sites: SiteView[], unit: string | null, anew: boolean, onDrag: PlanMap["onDrag"]) => Promise<void>} */
  async show(view, sites, unit, anew, onDrag) {
    const land = await outlines;
    if (anew || !this.map) {
      this.map?.map.remove();
      this.map = new PlanMap(byId("stage"), view.extent, land);
    }
    [this.view, this.map.onDrag] = [view, onDrag];
    await this.map.show(view, sites, unit);
  },

  /** Shows the sites of a plan that is still being improved. @param {number[][]} sites */
  sketch(sites) {
    if (!this.map || !this.view) return;
    const { extent, colours } = this.view;
    const middle = (extent.bounds[0] + extent.bounds[2]) / 2;
    [this.map.onDrag, this.map.onSelect] = [null, () => {}];
    this.map.sketch(
      sites.map((coordinates, k) => ({
        at: extent.isGeographic
          ? [coordinates[1] + 360 * Math.round((middle - coordinates[1]) / 360), coordinates[0]]
          : [coordinates[0], coordinates[1]],
        colour: colours[k % colours.length],
        hull: null,
        figures: {
          id: `${k + 1}`,
          coordinates,
          existing: false,
          load: 0,
          capacity: null,
          minLoad: 0,
          points: 0,
          meanDistance: 0,
          maxDistance: 0,
          cost: 0,
        },
      })),
    );
  },

  /** A place on the map as a problem's coordinates. @param {Place} place */
  coordinates([x, y]) {
    return this.view?.extent.isGeographic ? [Math.max(-90, Math.min(90, y)), x - 360 * Math.round(x / 360)] : [x, y];
  },
};
