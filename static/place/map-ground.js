// Paints what lies under the pins: land, water, towns, a dot for every place, and the path.
import { boxAround } from "./map-room.js";
import { groundWithin, UNIT_ZOOM } from "./map-sheets.js";

// Painted beyond each edge, as a share of the map's size, so that dragging shows no gap.
const MARGIN = 0.3;
const PIXELS_A_TOWN = 22000;

export class Ground {
  #canvas = document.createElement("canvas");
  #pen = this.#canvas.getContext("2d");
  #turn = 0;

  constructor(map, root) {
    this.map = map;
    this.root = root;
    this.#canvas.setAttribute("aria-hidden", "true");
    // Leaflet moves and scales any element that it is given as an overlay.
    this.overlay = L.svgOverlay(this.#canvas, map.getBounds()).addTo(map);
  }

  /** `room` knows where the pins' labels are. `places` and `path` are lists of pins. */
  async paint({ room, places, path }) {
    const turn = ++this.#turn;
    const view = this.#view();
    const fetching = groundWithin(this.root.dataset.ground, view.units, view.zoom);
    const ground = await fetching.catch(() => null);
    if (turn !== this.#turn) return;
    this.root.querySelector(".map-failure").hidden = Boolean(ground);
    this.#clear(view);
    for (const sheet of ground?.sheets ?? []) this.#sheet(sheet, view);
    this.#path(path.map(view.pointOf));
    for (const place of places) this.#dot(view.pointOf(place), 2.5, "--gathered");
    if (ground) this.#names(ground, view, room);
    this.root.dataset.painted = view.zoom;
  }

  stop() {
    this.#turn++;
  }

  /** Pixels are counted from the top left corner of what is in sight. */
  #view() {
    const zoom = this.map.getZoom();
    const scale = 2 ** (zoom - UNIT_ZOOM);
    const { min: origin, max } = this.map.getPixelBounds();
    const margin = this.map.getSize().multiplyBy(MARGIN).round();
    const pixels = L.bounds(origin.subtract(margin), max.add(margin));
    return {
      zoom, scale, origin, margin, pixels,
      units: L.bounds(pixels.min.divideBy(scale), pixels.max.divideBy(scale)),
      pointOf: ({ x, y }) => ({ x: x * scale - origin.x, y: y * scale - origin.y }),
    };
  }

  #clear({ pixels, margin, zoom }) {
    const sharpness = Math.min(devicePixelRatio, 2);
    const size = pixels.getSize().multiplyBy(sharpness);
    [this.#canvas.width, this.#canvas.height] = [size.x, size.y];
    this.#pen.scale(sharpness, sharpness);
    this.#pen.translate(margin.x, margin.y);
    this.#pen.lineJoin = this.#pen.lineCap = "round";
    this.style = getComputedStyle(this.root);
    this.overlay.setBounds(L.latLngBounds(this.map.unproject(pixels.min, zoom), this.map.unproject(pixels.max, zoom)));
  }

  #sheet({ square: { left, top, side }, shores, rivers }, view) {
    const pen = this.#pen;
    const corner = view.pointOf({ x: left, y: top });
    const square = [Math.floor(corner.x), Math.floor(corner.y), side * view.scale + 2, side * view.scale + 2].map(Math.round);
    pen.save();
    pen.beginPath();
    pen.rect(...square);
    pen.clip();
    pen.fillStyle = this.#token("--water");
    pen.fill();
    const land = outline(shores, view);
    this.#stroke(land, "--shallows", Math.min(view.zoom, 7));
    pen.fillStyle = this.#token("--land");
    pen.fill(land, "evenodd");
    pen.save();
    pen.clip(land, "evenodd");
    pen.globalAlpha = Math.min(1, view.zoom ** 2 / 30);
    this.#stroke(outline(rivers, view, { winding: true }), "--river", Math.max(0.6, view.zoom / 5 - 0.3));
    pen.restore();
    this.#stroke(land, "--shore", 0.8);
    pen.restore();
  }

  /** Each leg bows to its left, so that the way there and the way back are two lines. */
  #path(points) {
    const line = new Path2D();
    points.slice(1).forEach((to, index) => {
      const from = points[index];
      line.moveTo(from.x, from.y);
      line.quadraticCurveTo((from.x + to.x) / 2 + (to.y - from.y) / 8, (from.y + to.y) / 2 - (to.x - from.x) / 8, to.x, to.y);
    });
    this.#pen.setLineDash([6, 5]);
    this.#stroke(line, "--accent", 1.5);
    this.#pen.setLineDash([]);
  }

  #names({ towns, seas }, view, room) {
    const pen = this.#pen;
    pen.textBaseline = "middle";
    pen.font = `italic 16px ${this.#token("--serif")}`;
    for (const sea of seas) {
      const box = boxAround(view.pointOf(sea), pen.measureText(sea.text).width, 22);
      if (room.claim(box)) this.#write(sea.text, box, "--sea-name", "--water");
    }
    pen.font = `16px ${this.#token("--sans")}`;
    let left = (room.size.x * room.size.y) / (view.zoom < 8 ? PIXELS_A_TOWN : PIXELS_A_TOWN / 2);
    for (const town of towns) {
      const point = view.pointOf(town);
      const box = left > 0 && room.claim(boxAround(point, 6)) && room.beside(boxAround(point, 6), pen.measureText(town.text).width + 2);
      if (!box) continue;
      this.#dot(point, 1.8, "--town");
      this.#write(town.text, box, "--town", "--land");
      left--;
    }
  }

  #write(text, { left, top, height }, colour, halo) {
    const pen = this.#pen;
    [pen.strokeStyle, pen.lineWidth, pen.fillStyle] = [this.#token(halo), 3, this.#token(colour)];
    pen.strokeText(text, left + 1, top + height / 2);
    pen.fillText(text, left + 1, top + height / 2);
  }

  #dot({ x, y }, radius, colour) {
    this.#pen.fillStyle = this.#token(colour);
    this.#pen.beginPath();
    this.#pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.#pen.fill();
  }

  #stroke(line, colour, width) {
    [this.#pen.strokeStyle, this.#pen.lineWidth] = [this.#token(colour), width];
    this.#pen.stroke(line);
  }

  #token(name) {
    return this.style.getPropertyValue(name);
  }
}

/** The lines in sight, without points that are closer than a pixel. `winding` rounds their corners. */
function outline(lines, { units: { min, max }, scale, origin }, { winding = false } = {}) {
  const path = new Path2D();
  for (const { points, box: [left, top, right, bottom] } of lines) {
    if (right < min.x || left > max.x || bottom < min.y || top > max.y) continue;
    if (!winding && (right - left + bottom - top) * scale < 8) continue;
    let [x, y] = [points[0] * scale - origin.x, points[1] * scale - origin.y];
    path.moveTo(x, y);
    for (let i = 2; i < points.length; i += 2) {
      const [nextX, nextY] = [points[i] * scale - origin.x, points[i + 1] * scale - origin.y];
      if (Math.abs(nextX - x) + Math.abs(nextY - y) < 1.5 && i + 2 < points.length) continue;
      if (winding) path.quadraticCurveTo(x, y, (x + nextX) / 2, (y + nextY) / 2);
      else path.lineTo(nextX, nextY);
      [x, y] = [nextX, nextY];
    }
    path.lineTo(x, y);
  }
  return path;
}
