// The map of a problem or a plan.
import { palette } from "./colours.js";
import { amount, distance, el } from "./dom.js";
import { Dots, none, unpack } from "./dots.js";
import { addLand } from "./land.js";
import { legendEntries } from "./legend.js";
import { nameMark, problemLayers, serviceArea, siteCircle, siteMarker, toLatLng, toPlace } from "./marks.js";

/** @import { Extent, MapView, Place, Points, SiteView } from "./views" */
/** @typedef {(site: number, place: Place, isDropped: boolean) => void} DragListener */

/** More sites than this are plain circles, as a marker each would make the map slow. */
const maxMarkers = 400;

/** The names of more sites than this would cover each other. */
const maxNamedSites = 25;

/** Colouring points by their nearest site would hold up the page for more pairs of point and site than this. */
const maxSketchPairs = 3e7;

/** The closest zoom that OpenStreetMap has tiles for. */
const maxZoom = 19;

/** On the plane, zoom 0 shows the extent in this many pixels, as it does the Earth. */
const pixelsAtZoomZero = 256;
const minPlaneZoom = -4;

/** The room around the extent, in pixels, so that sites at its edge are seen whole. */
const fitPadding = 22;

/** The colour of a point, by its change from today plus 1. */
const changeColours = [palette.betterOff, palette.neutral, palette.worseOff];

export class PlanMap {
  /** @type {(site: number) => void} Is told when a site is clicked, and gets `none` for a click beside them. */
  onSelect = (site) => this.select(site);

  /** @type {DragListener | null} If it is set when sites are shown, the new ones can be dragged. */
  onDrag = null;

  /** @type {((place: Place) => void) | null} While it is set, it gets all clicks on the map. */
  onPlace = null;

  /** @type {Points} */
  points = { x: [], y: [], id: [], weight: [], site: [], distance: [], change: [] };

  /** @type {SiteView[]} */
  #sites = [];

  /** @type {string | null} */
  #unit = null;

  #selected = none;
  #showsChange = false;
  #isGeographic;
  #dots;
  #problemLayer = L.layerGroup();
  #serviceAreaLayer = L.layerGroup();
  #siteLayer = L.layerGroup();
  #legend = el("p", { class: "legend" });
  #changeSwitch = checkbox("Change from today", false, (isOn) => {
    this.#showsChange = isOn;
    this.select(this.#selected);
  });

  /**
   * @param {HTMLElement} host It is emptied, and must be in the document.
   * @param {Extent} extent
   * @param {number[][]} outlines The land, as `addLand` takes it.
   */
  constructor(host, extent, outlines) {
    const frame = el("div", { class: "map", role: "group", "aria-label": "Map" });
    const switches = el("p", { class: "switches" });
    host.replaceChildren(frame, switches, this.#legend);

    this.leaflet = createLeaflet(frame, extent);
    this.#isGeographic = extent.isGeographic;
    this.#dots = new Dots(this.leaflet);
    for (const layer of [this.#problemLayer, this.#serviceAreaLayer, this.#siteLayer]) layer.addTo(this.leaflet);
    this.leaflet.on("click", (event) => this.#click(event));
    switches.append(this.#layerSwitch("Service areas", true, this.#serviceAreaLayer), this.#changeSwitch);

    if (extent.isGeographic) {
      switches.append(this.#layerSwitch("Streets (fetched from OpenStreetMap)", false, streetTiles()));
      L.control.scale({ imperial: false }).addTo(this.leaflet);
      const crossesDateLine = extent.bounds[2] > 180;
      addLand(this.leaflet, outlines, crossesDateLine ? [0, 360] : [0]);
    }
  }

  /**
   * Replaces all that is on the map.
   * @param {MapView} view
   * @param {SiteView[]} sites
   * @param {string | null} unit
   */
  async show(view, sites, unit) {
    this.points = await unpack(view);
    this.#unit = unit;
    this.#dots.place(this.points);
    this.#changeSwitch.hidden = this.points.change.length === 0;

    this.#problemLayer.clearLayers();
    for (const layer of problemLayers(view)) layer.addTo(this.#problemLayer);
    this.showSites(sites);
    this.#legend.replaceChildren(...legendEntries(view, sites, this.points));
    this.select(none);
  }

  /**
   * Replaces the sites and their service areas, and leaves the points as they are.
   * @param {SiteView[]} sites
   */
  showSites(sites) {
    this.#sites = sites;
    this.#serviceAreaLayer.clearLayers();
    this.#siteLayer.clearLayers();
    for (const [index, { at, hull, colour, figures }] of sites.entries()) {
      if (hull) serviceArea(hull, colour).addTo(this.#serviceAreaLayer);
      if (!at) continue;

      const mark = sites.length > maxMarkers ? siteCircle(at, colour) : this.#marker(index, at);
      nameMark(mark, figures.id, sites.length <= maxNamedSites);
      mark.on("click", () => this.onSelect(index));
      mark.addTo(this.#siteLayer);
    }
  }

  /**
   * Shows sites that have no assignments yet. Each point gets the colour of the site that is nearest on the map.
   * @param {SiteView[]} sites
   */
  sketch(sites) {
    this.showSites(sites);
    const canColour = sites.length > 0 && this.points.x.length * sites.length <= maxSketchPairs;
    const site = canColour ? this.#nearestSites() : [];
    this.points = { ...this.points, site, distance: [], change: [] };
    this.select(none);
  }

  /**
   * Fades all points but those of one site.
   * @param {number} site With `none`, no point is faded.
   */
  select(site) {
    this.#selected = site;
    const { site: siteOf, change } = this.points;
    const showsChange = this.#showsChange && change.length > 0;
    this.#legend.classList.toggle("compares", showsChange);
    this.#dots.paint((point) => {
      if (siteOf.length === 0) return palette.plain;
      if (site !== none && siteOf[point] !== site) return palette.faded;
      if (showsChange) return changeColours[change[point] + 1];
      return this.#sites[siteOf[point]]?.colour ?? palette.neutral;
    });
  }

  /** For each point, the index of its nearest site by a rough measure. */
  #nearestSites() {
    const { x, y } = this.points;
    const siteX = Float64Array.from(this.#sites, ({ at }) => at?.[0] ?? NaN);
    const siteY = Float64Array.from(this.#sites, ({ at }) => at?.[1] ?? NaN);

    // A degree of longitude is shorter than one of latitude.
    const xScale = this.#isGeographic ? Math.cos((this.leaflet.getCenter().lat * Math.PI) / 180) : 1;
    return x.map((_, point) => {
      let nearest = 0;
      let nearestSquared = Infinity;
      for (let site = 0; site < siteX.length; site++) {
        const squared = (xScale * (siteX[site] - x[point])) ** 2 + (siteY[site] - y[point]) ** 2;
        if (squared < nearestSquared) {
          nearest = site;
          nearestSquared = squared;
        }
      }
      return nearest;
    });
  }

  /**
   * @param {number} index
   * @param {Place} at
   */
  #marker(index, at) {
    const site = this.#sites[index];
    const isDraggable = this.onDrag !== null && !site.figures.existing;
    return siteMarker(this.leaflet, site, at, {
      siteCount: this.#sites.length,
      onSelect: () => this.onSelect(index),
      onDrag: isDraggable ? (place, isDropped) => this.onDrag?.(index, place, isDropped) : null,
    });
  }

  /**
   * @param {string} label
   * @param {boolean} isShown Whether the layer is on the map already.
   * @param {L.Layer} layer
   */
  #layerSwitch(label, isShown, layer) {
    return checkbox(label, isShown, (isOn) => {
      if (isOn) layer.addTo(this.leaflet);
      else layer.remove();
    });
  }

  /** @param {L.LeafletMouseEvent} event */
  #click({ latlng, containerPoint }) {
    if (this.onPlace) {
      this.onPlace(toPlace(latlng));
      return;
    }

    const point = this.#dots.find(containerPoint);
    if (point === none) this.onSelect(none);
    else this.#openPopup(point);
  }

  /** @param {number} point */
  #openPopup(point) {
    const { x, y, id, weight, site, distance: distances } = this.points;
    let facts = `weight ${amount(weight[point])}`;
    if (distances.length > 0) {
      const siteName = site[point] === none ? "the nearest site" : `site ${this.#sites[site[point]]?.figures.id}`;
      facts += `, ${distance(distances[point], this.#unit)} from ${siteName}`;
    }
    const content = el("span", {}, el("b", {}, id[point]), el("br"), facts);
    this.leaflet.openPopup(content, toLatLng([x[point], y[point]]));
  }
}

/**
 * A Leaflet map that shows an extent.
 * @param {HTMLElement} frame
 * @param {Extent} extent
 */
function createLeaflet(frame, extent) {
  const map = L.map(frame, {
    crs: extent.isGeographic ? L.CRS.EPSG3857 : planeSystem(extent),
    zoomAnimation: false,
    trackResize: false,
    zoomSnap: 0.1,
    minZoom: extent.isGeographic ? 0 : minPlaneZoom,
    maxZoom,
  });
  map.attributionControl.setPrefix("Leaflet");

  const [minX, minY, maxX, maxY] = extent.bounds;
  const bounds = [toLatLng([minX, minY]), toLatLng([maxX, maxY])];
  const fit = () => map.fitBounds(bounds, { padding: [fitPadding, fitPadding], animate: false });
  fit();
  followFrame(map, fit);
  return map;
}

/**
 * Keeps a map the size of its frame, on screen and on paper. Until the reader moves it, it is also fitted again.
 * @param {L.Map} map
 * @param {() => void} fit
 */
function followFrame(map, fit) {
  const frame = map.getContainer();
  let isMoved = false;
  function noteMove() {
    isMoved = true;
  }
  function resize() {
    if (!frame.isConnected || map.getSize().equals([frame.clientWidth, frame.clientHeight])) return;
    map.invalidateSize({ animate: false });
    if (!isMoved) fit();
  }

  for (const type of ["pointerdown", "wheel", "keydown"]) frame.addEventListener(type, noteMove, { passive: true });
  new ResizeObserver(resize).observe(frame);
  matchMedia("print").addEventListener("change", resize);
}

/**
 * @param {Extent} extent
 * @returns {L.CRS}
 */
function planeSystem({ bounds: [minX, minY, maxX, maxY] }) {
  const scale = pixelsAtZoomZero / Math.max(maxX - minX, maxY - minY);
  const transformation = new L.Transformation(scale, -scale * minX, -scale, scale * maxY);
  return L.Util.extend({}, L.CRS.Simple, { transformation });
}

/** Nothing is fetched until this layer is on a map. */
function streetTiles() {
  return L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
    maxZoom,
    opacity: 0.7,
    attribution: '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors',
  });
}

/**
 * @param {string} label
 * @param {boolean} isChecked
 * @param {(isChecked: boolean) => void} onChange
 */
function checkbox(label, isChecked, onChange) {
  const box = el("input", { type: "checkbox" });
  box.checked = isChecked;
  box.addEventListener("change", () => onChange(box.checked));
  return el("label", {}, box, label);
}
