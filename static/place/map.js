// Starts each map on the page (place/map/map.html), also one that htmx brings.
import { Chooser } from "./map-choosing.js";
import { Ground } from "./map-ground.js";
import { element, Pins, shorten } from "./map-pins.js";
import { boxAround, Room } from "./map-room.js";
import { UNIT_ZOOM } from "./map-sheets.js";

const CENTRAL_EUROPE = [[46, 5], [55, 22]];
const CLOSEST = 11;
const CLOSEST_AT_FIRST = 8;
// The first view may leave out this share of the places, if the rest then shows three times as large.
const OUTLYING = 0.12;

class FamilyMap {
  constructor(root) {
    this.root = root;
    this.stage = root.querySelector(".map-stage");
    this.card = root.querySelector(".map-card");
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.map = L.map(this.stage, {
      attributionControl: false,
      zoomControl: false,
      // The wheel scrolls the page until the map is clicked.
      scrollWheelZoom: false,
      zoomSnap: 0.25,
      minZoom: 0.5,
      maxZoom: CLOSEST,
      maxBounds: [[-75, -200], [85, 200]],
      zoomAnimation: !calm,
      inertia: !calm,
    });
    this.places = (JSON.parse(root.querySelector("script").textContent)?.pins ?? []).map((row) => this.#read(row));
    const stops = this.places.flatMap((pin) => pin.numbers.map((number) => ({ number, pin })));
    this.path = stops.sort((a, b) => a.number - b.number).map(({ pin }) => pin);
    this.chooser = root.dataset.latitude ? new Chooser(this.map, root) : null;
    this.#firstView();
    this.chooser?.show();
    this.ground = new Ground(this.map, root);
    this.pins = new Pins(this.map, root, this.places, (group, button) => this.#press(group, button));
    L.control.scale({ imperial: false }).addTo(this.map);
    this.#listen();
    this.draw();
  }

  draw() {
    const room = new Room(this.map.getSize());
    const stage = this.stage.getBoundingClientRect();
    for (const control of this.root.querySelectorAll(".map-zoom, .leaflet-control-scale")) {
      const { left, top, width, height } = control.getBoundingClientRect();
      room.take({ left: left - stage.left, top: top - stage.top, width, height });
    }
    this.pins.arrange(room);
    if (this.chooser?.position) room.take(boxAround(this.map.latLngToContainerPoint(this.chooser.position).subtract([0, 16]), 26, 30));
    this.ground.paint({ room, places: this.places, path: this.path });
    const sight = this.map.getBounds();
    const outside = this.places.filter(({ position }) => !sight.contains(position)).length;
    this.root.querySelector("[data-outside]").textContent = outside;
    this.root.querySelector("[data-all]").hidden = !outside;
  }

  remove() {
    this.ground.stop();
    this.watcher.disconnect();
    this.map.off("moveend").remove();
  }

  #read([label, latitude, longitude, count, url, numbers, detail]) {
    const position = L.latLng(latitude, longitude);
    const { x, y } = this.map.project(position, UNIT_ZOOM);
    return { label, position, x, y, count, url, numbers, detail };
  }

  #firstView() {
    if (this.chooser?.position) return this.map.setView(this.chooser.position, CLOSEST_AT_FIRST);
    if (!this.places.length) return this.map.fitBounds(CENTRAL_EUROPE);
    const core = this.path.length ? this.places : withoutOutliers(this.places);
    const zoomFor = (pins) => this.map.getBoundsZoom(pins.map(({ position }) => position));
    const shown = zoomFor(core) - zoomFor(this.places) >= 1.5 ? core : this.places;
    return this.#fit(shown, shown.length > 1 ? CLOSEST_AT_FIRST : CLOSEST_AT_FIRST - 1);
  }

  #fit(pins, maxZoom) {
    const side = Math.max(30, this.map.getSize().x / 12);
    const padding = { paddingTopLeft: [side, 40], paddingBottomRight: [Math.max(side, 70), 45] };
    this.map.fitBounds(pins.map(({ position }) => position), { ...padding, maxZoom });
  }

  #listen() {
    const { map, root, stage, card } = this;
    map.on("moveend", () => this.draw());
    map.on("click zoomstart", () => this.#closeCard());
    stage.addEventListener("focusin", () => map.scrollWheelZoom.enable());
    stage.addEventListener("focusout", () => map.scrollWheelZoom.disable());
    for (const button of root.querySelectorAll("[data-zoom]")) {
      button.addEventListener("click", () => map.setZoom(map.getZoom() + Number(button.dataset.zoom)));
    }
    root.querySelector("[data-all]").addEventListener("click", () => {
      stage.focus({ preventScroll: true });
      this.#fit(this.places, CLOSEST_AT_FIRST);
    });
    card.querySelector("button").addEventListener("click", () => this.#closeCard());
    root.addEventListener("keydown", ({ key }) => key === "Escape" && this.#closeCard());
    this.watcher = new ResizeObserver(() => map.invalidateSize());
    this.watcher.observe(stage);
  }

  #press(group, button) {
    const [first] = group;
    const spread = group.some((pin) => Math.hypot(pin.x - first.x, pin.y - first.y) > 5);
    if (spread && this.map.getZoom() < CLOSEST) this.#fit(group, Math.min(CLOSEST, this.map.getZoom() + 4));
    else if (this.chooser) this.chooser.choose(first.position);
    else this.#openCard(group, button);
  }

  #openCard(group, button) {
    this.#closeCard();
    this.card.querySelector("ul").replaceChildren(...group.map(entry));
    this.card.hidden = false;
    this.card.focus({ preventScroll: true });
    this.opener = button;
    button.classList.add("open");
    this.map.panInside(group[0].position, { paddingBottomRight: [0, this.card.offsetHeight + 45] });
  }

  #closeCard() {
    if (this.card.contains(document.activeElement)) (this.opener.isConnected ? this.opener : this.stage).focus({ preventScroll: true });
    this.card.hidden = true;
    this.opener?.classList.remove("open");
  }
}

function entry({ label, url, numbers, detail }) {
  const name = element(url ? "a" : "strong", numbers.length ? `${shorten(numbers, Infinity)} · ${label}` : label);
  if (url) name.href = url;
  const item = element("li", "");
  item.append(name, detail);
  return item;
}

function withoutOutliers(pins) {
  const median = (axis) => pins.map((pin) => pin[axis]).sort((a, b) => a - b)[pins.length >> 1];
  const [x, y] = [median("x"), median("y")];
  const distance = (pin) => Math.hypot(pin.x - x, pin.y - y);
  const byDistance = [...pins].sort((a, b) => distance(a) - distance(b));
  const edge = distance(byDistance[Math.ceil(pins.length * (1 - OUTLYING)) - 1]);
  return byDistance.filter((pin) => distance(pin) <= 1.25 * edge);
}

const maps = new Map();

function startMaps() {
  for (const [root, map] of maps) {
    if (root.isConnected) continue;
    map.remove();
    maps.delete(root);
  }
  for (const root of document.querySelectorAll(".map")) {
    // One that is folded away has no size to fit its places into. It starts when it is opened.
    if (!maps.has(root) && root.checkVisibility?.() !== false) maps.set(root, new FamilyMap(root));
  }
}

// Labels are measured, so their fonts come first.
const fonts = ['600 1rem "Source Sans 3"', 'italic 1rem "Literata"'];
await Promise.allSettled(fonts.map((font) => document.fonts.load(font, "ał")));
// Where htmx has brought the map along, nothing has waited for its styles.
const arriving = [...document.querySelectorAll("main link[rel=stylesheet]")].filter((link) => !link.sheet);
await Promise.all(arriving.map((link) => new Promise((resolve) => (link.onload = link.onerror = resolve))));
startMaps();
document.addEventListener("htmx:load", startMaps);
document.addEventListener("toggle", startMaps, true);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => maps.forEach((map) => map.draw()));
