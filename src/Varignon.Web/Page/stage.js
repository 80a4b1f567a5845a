// The map, and the line of status above it.
import { call } from "./api.js";
import { byId } from "./controls.js";
import { clamp } from "./dom.js";
import { PlanMap } from "./map.js";

/** @import { DragListener } from "./map.js" */
/** @import { Extent, MapView, Place, SiteView } from "./views" */

/** The degrees of longitude around the Earth. */
const fullTurn = 360;

/** The figures of a site that has no assignments yet. */
const noFigures = {
  existing: false,
  load: 0,
  capacity: null,
  minLoad: 0,
  points: 0,
  meanDistance: 0,
  maxDistance: 0,
  cost: 0,
};

/** The outlines are fetched at once, so that they are there when a file is. A map can do without them. */
const outlines = call("/page/outlines.json").catch(() => []);

/** @param {string} text */
export function say(text) {
  byId("status").textContent = text;
}

/**
 * A longitude, moved by whole turns to be as near as possible to another.
 * @param {number} longitude
 * @param {number} target
 */
function longitudeNear(longitude, target) {
  return longitude + fullTurn * Math.round((target - longitude) / fullTurn);
}

/**
 * A problem's coordinates, in which latitude comes first, as a place on the map.
 * @param {number[]} coordinates
 * @param {Extent} extent
 * @returns {Place}
 */
function placeOf([first, second], { isGeographic, bounds: [minX, , maxX] }) {
  return isGeographic ? [longitudeNear(second, (minX + maxX) / 2), first] : [first, second];
}

class Stage {
  /** @type {PlanMap | null} */
  map = null;

  /** @type {MapView | null} What the map shows. */
  view = null;

  /**
   * @param {MapView} view
   * @param {{ refit: boolean }} options Without `refit`, the map stays where the user has moved it.
   */
  async showProblem(view, { refit }) {
    const map = await this.#mapFor(view, refit);
    map.onDrag = null;
    await map.show(view, [], null);
  }

  /**
   * @param {MapView} view
   * @param {SiteView[]} sites
   * @param {string | null} unit
   * @param {DragListener | null} onDrag
   */
  async showPlan(view, sites, unit, onDrag) {
    const map = await this.#mapFor(view, false);
    map.onDrag = onDrag;
    await map.show(view, sites, unit);
  }

  /**
   * Shows the sites of a plan that is still being improved. They can be neither dragged nor selected.
   * @param {number[][]} siteCoordinates
   */
  sketch(siteCoordinates) {
    if (!this.map || !this.view) return;

    const { extent, colours } = this.view;
    const sites = siteCoordinates.map((coordinates, index) => ({
      at: placeOf(coordinates, extent),
      colour: colours[index % colours.length],
      hull: null,
      longest: 0,
      figures: { ...noFigures, id: String(index + 1), coordinates },
    }));
    this.map.onDrag = null;
    this.map.onSelect = () => {};
    this.map.sketch(sites);
  }

  /**
   * A place on the map as a problem's coordinates.
   * @param {Place} place
   */
  coordinatesOf([x, y]) {
    return this.view?.extent.isGeographic ? [clamp(y, -90, 90), longitudeNear(x, 0)] : [x, y];
  }

  /**
   * Makes a view the current one, and gives the map to draw it on.
   * @param {MapView} view
   * @param {boolean} refit
   */
  async #mapFor(view, refit) {
    const land = await outlines;
    if (refit || !this.map) {
      this.map?.leaflet.remove();
      this.map = new PlanMap(byId("stage"), view.extent, land);
    }
    this.view = view;
    return this.map;
  }
}

export const stage = new Stage();
