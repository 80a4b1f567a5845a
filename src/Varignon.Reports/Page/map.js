// The map of a problem or a plan.
import { amount, distance, el, swatch } from "./dom.js";
import { Dots, unpack } from "./dots.js";
import { addLand } from "./land.js";

/** @import { Extent, MapView, Place, Points, SiteView } from "./views" */

const [ink, unserved, forbidden, better, worse] = ["#1c2430", "#8c8c8c", "#b3261e", "#0072b2", "#d55e00"];

/** Beyond this many, sites are plain circles, which cannot take the focus or be dragged. */
const mostMarkers = 400;

/** @type {(place: Place) => L.LatLngTuple} */
const upright = ([x, y]) => [y, x];

/** The plane is scaled so that zoom 0 is about the extent. @type {(extent: Extent) => L.CRS} */
function systemOf({ isGeographic, bounds: [left, bottom, right, top] }) {
  const scale = 256 / Math.max(right - left, top - bottom);
  return isGeographic
    ? L.CRS.EPSG3857
    : L.Util.extend({}, L.CRS.Simple, {
        transformation: new L.Transformation(scale, -scale * left, -scale, scale * top),
      });
}

/** @type {(label: string, isOn: boolean, change: (isOn: boolean) => void) => HTMLElement} */
function toggle(label, isOn, change) {
  const box = el("input", { type: "checkbox" });
  box.checked = isOn;
  box.addEventListener("change", () => change(box.checked));
  return el("label", {}, box, label);
}

export class PlanMap {
  /** Told when a site is clicked, or with -1 the map beside them. @type {(site: number) => void} */
  onSelect = (site) => this.select(site);
  /** If set, new sites can be dragged. @type {((site: number, place: Place, isDropped: boolean) => void) | null} */
  onDrag = null;
  /** While set, it gets the map's clicks. @type {((place: Place) => void) | null} */
  onPlace = null;
  /** @type {Points} */
  points = { x: [], y: [], id: [], weight: [], site: [], distance: [], change: [] };

  /** @type {SiteView[]} */
  #sites = [];
  /** @type {string | null} */
  #unit = null;
  #selected = -1;
  #showsChange = false;
  #layers = { areas: L.layerGroup(), hulls: L.layerGroup(), sites: L.layerGroup() };
  #legend = el("p", { class: "legend" });
  #dots;
  #compares;

  /**
   * @param {HTMLElement} host Is emptied, and must be in the document.
   * @param {Extent} extent
   * @param {number[][]} outlines Rings as steps in thousandths of a degree.
   */
  constructor(host, extent, outlines) {
    const frame = el("div", { class: "map", role: "group", "aria-label": "Map" });
    const switches = el("p", { class: "switches" });
    host.replaceChildren(frame, switches, this.#legend);
    const options = {
      crs: systemOf(extent),
      zoomAnimation: false,
      trackResize: false,
      zoomSnap: 0.1,
      minZoom: extent.isGeographic ? 0 : -4,
      maxZoom: 19,
    };
    const map = (this.map = L.map(frame, options));
    map.attributionControl.setPrefix("Leaflet");
    const fit = () =>
      map.fitBounds(
        [
          [extent.bounds[1], extent.bounds[0]],
          [extent.bounds[3], extent.bounds[2]],
        ],
        { padding: [22, 22], animate: false },
      );
    fit();
    this.#dots = new Dots(map);
    for (const layer of Object.values(this.#layers)) layer.addTo(map);

    // Until the reader moves the map, it follows its box; and it does so for paper.
    let isMoved = false;
    for (const touch of ["pointerdown", "wheel", "keydown"])
      frame.addEventListener(touch, () => (isMoved = true), { passive: true });
    const refit = () =>
      frame.isConnected &&
      !map.getSize().equals([frame.clientWidth, frame.clientHeight]) &&
      map.invalidateSize({ animate: false }) &&
      !isMoved &&
      fit();
    new ResizeObserver(refit).observe(frame);
    matchMedia("print").addEventListener("change", refit);
    map.on("click", (event) => this.#click(event));

    const show = (/** @type {L.Layer} */ layer) => (/** @type {boolean} */ isOn) =>
      isOn ? layer.addTo(map) : layer.remove();
    this.#compares = toggle("Change from today", false, (isOn) => {
      this.#showsChange = isOn;
      this.select(this.#selected);
    });
    switches.append(toggle("Service areas", true, show(this.#layers.hulls)), this.#compares);
    if (!extent.isGeographic) return;
    const credit = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
    switches.append(
      toggle(
        "Streets (fetched from OpenStreetMap)",
        false,
        show(
          L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
            maxZoom: 19,
            opacity: 0.7,
            attribution: credit,
          }),
        ),
      ),
    );
    L.control.scale({ imperial: false }).addTo(map);
    addLand(map, outlines, extent.bounds[2] > 180 ? [0, 360] : [0]);
  }

  /** @type {(view: MapView, sites: SiteView[], unit: string | null) => Promise<void>} */
  async show(view, sites, unit) {
    const points = await unpack(view);
    [this.points, this.#unit] = [points, unit];
    this.#dots.place(points);
    this.#compares.hidden = points.change.length === 0;
    const areas = this.#layers.areas.clearLayers();
    const shape = (/** @type {Place[][]} */ rings, /** @type {L.PathOptions} */ style) =>
      L.polygon(
        rings.map((ring) => ring.map(upright)),
        { interactive: false, weight: 1.5, ...style },
      ).addTo(areas);
    for (const rings of view.within) shape(rings, { color: ink, dashArray: "8 4", fill: false });
    for (const rings of view.forbidden) shape(rings, { color: forbidden, dashArray: "4 3", fillOpacity: 0.2 });
    for (const place of view.candidates)
      L.circleMarker(upright(place), {
        radius: 3,
        color: ink,
        weight: 1,
        fillColor: "#fff",
        fillOpacity: 1,
        interactive: false,
      }).addTo(areas);
    for (const place of view.today)
      L.marker(upright(place), {
        icon: this.#icon(swatch("#fff", "diamond"), 12),
        interactive: false,
        keyboard: false,
        zIndexOffset: -1000,
      }).addTo(areas);
    for (const place of view.existing)
      L.marker(upright(place), {
        icon: this.#icon(swatch(unserved, "site square"), 16),
        interactive: false,
        keyboard: false,
      }).addTo(areas);
    this.showSites(sites);

    /** @type {[unknown, string, string, string][]} */
    const keys = [
      [sites.some((site) => !site.figures.existing), "#fff", "site", "new site"],
      [view.existing.length || sites.some((site) => site.figures.existing), "#fff", "site square", "existing site"],
      [view.today.length, "#fff", "diamond", "today's site"],
      [view.candidates.length, "#fff", "ring", "candidate"],
      [view.forbidden.length, "#f0d4d2", "forbidden", "forbidden"],
      [points.site.includes(-1), unserved, "", "unserved"],
      [points.change.length, better, "change", "better off"],
      [points.change.length, worse, "change", "worse off"],
    ];
    const dots =
      points.x.length < view.total
        ? `A sample of ${amount(points.x.length)} of the ${amount(view.total)} points, sized by weight`
        : "Points are sized by weight";
    this.#legend.replaceChildren(
      ...keys
        .filter(([isUsed]) => isUsed)
        .map(([, colour, shape, label]) => el("span", { class: `key-${shape}` }, swatch(colour, shape), label)),
      view.total ? dots : "",
    );
    this.select(-1);
  }

  /** @param {SiteView[]} sites */
  showSites(sites) {
    this.#sites = sites;
    const [hulls, marks] = [this.#layers.hulls.clearLayers(), this.#layers.sites.clearLayers()];
    sites.forEach(({ at, hull, colour, figures }, site) => {
      if (hull)
        L.polygon(hull.map(upright), {
          color: colour,
          weight: 1,
          opacity: 0.7,
          fillOpacity: 0.06,
          interactive: false,
        }).addTo(hulls);
      if (!at) return;
      const mark =
        sites.length > mostMarkers
          ? L.circleMarker(upright(at), {
              radius: 3,
              color: ink,
              weight: 1,
              fillColor: colour,
              fillOpacity: 1,
              bubblingMouseEvents: false,
            })
          : this.#marker(site, at);
      const isNamed = sites.length <= 25;
      mark.bindTooltip(el("span", {}, figures.id), {
        permanent: isNamed,
        direction: "top",
        offset: [0, -6],
        className: isNamed ? "name" : "",
      });
      mark.on("click", () => this.onSelect(site)).addTo(marks);
    });
  }

  /** Draws sites that have no assignments yet, and gives each point the colour of the nearest on the map. @param {SiteView[]} sites */
  sketch(sites) {
    this.showSites(sites);
    const { x, y } = this.points;
    const [xs, ys] = [0, 1].map((axis) => Float64Array.from(sites, ({ at }) => at?.[axis] ?? NaN));
    const squeeze = this.map.options.crs === L.CRS.EPSG3857 ? Math.cos((this.map.getCenter().lat * Math.PI) / 180) : 1;
    const nearest = (/** @type {number} */ point) => {
      let [found, least] = [0, Infinity];
      for (let site = 0; site < xs.length; site++) {
        const away = (squeeze * (xs[site] - x[point])) ** 2 + (ys[site] - y[point]) ** 2;
        if (away >= least) continue;
        least = away;
        found = site;
      }
      return found;
    };
    this.points = {
      ...this.points,
      site: sites.length === 0 || x.length * sites.length > 3e7 ? [] : x.map((_, point) => nearest(point)),
      distance: [],
      change: [],
    };
    this.select(-1);
  }

  /** Fades all points but a site's own; -1 shows all. @param {number} site */
  select(site) {
    this.#selected = site;
    const { site: own, change } = this.points;
    const showsChange = this.#showsChange && change.length > 0;
    this.#legend.classList.toggle("compares", showsChange);
    this.#dots.paint((point) => {
      if (own.length === 0) return better;
      if (site >= 0 && own[point] !== site) return Dots.faded;
      return showsChange ? [better, unserved, worse][change[point] + 1] : (this.#sites[own[point]]?.colour ?? unserved);
    });
  }

  /** @type {(html: HTMLElement, size: number) => L.DivIcon} */
  #icon(html, size) {
    return L.divIcon({ html, className: "mark", iconSize: [size, size] });
  }

  /** Enter picks it, and the arrow keys move one that can be dragged. @type {(site: number, at: Place) => L.Marker} */
  #marker(site, at) {
    const { colour, figures } = this.#sites[site];
    const icon = this.#icon(
      swatch(colour, figures.existing ? "site square" : "site"),
      Math.round(Math.min(20, Math.max(10, this.map.getSize().x / 7 / Math.sqrt(this.#sites.length)))),
    );
    const marker = L.marker(upright(at), {
      icon,
      title: `Site ${figures.id}`,
      draggable: this.onDrag !== null && !figures.existing,
    });
    const moved = (/** @type {boolean} */ isDropped) =>
      this.onDrag?.(site, [marker.getLatLng().lng, marker.getLatLng().lat], isDropped);
    let isHeld = false;
    marker.on("drag", () => moved(false)).on("dragend", () => moved(true));
    return marker.on("keydown", ({ originalEvent: press }) => {
      const step = {
        ArrowLeft: L.point(-8, 0),
        ArrowRight: L.point(8, 0),
        ArrowUp: L.point(0, -8),
        ArrowDown: L.point(0, 8),
      }[press.key];
      if (press.key === "Enter") (isHeld ? () => moved(true) : () => this.onSelect(site))();
      if (!step || !marker.options.draggable) return;
      L.DomEvent.stop(press);
      marker.setLatLng(this.map.layerPointToLatLng(this.map.latLngToLayerPoint(marker.getLatLng()).add(step)));
      isHeld = true;
      moved(false);
    });
  }

  /** @param {L.LeafletMouseEvent} event */
  #click({ latlng, containerPoint }) {
    if (this.onPlace) return this.onPlace([latlng.lng, latlng.lat]);
    const point = this.#dots.find(containerPoint);
    if (point < 0) return this.onSelect(-1);
    const { x, y, id, weight, site, distance: away } = this.points;
    const from =
      away.length === 0
        ? ""
        : `, ${distance(away[point], this.#unit)} from ${site[point] < 0 ? "the nearest site" : `site ${this.#sites[site[point]]?.figures.id}`}`;
    this.map.openPopup(el("span", {}, el("b", {}, id[point]), el("br"), `weight ${amount(weight[point])}${from}`), [
      y[point],
      x[point],
    ]);
  }
}
