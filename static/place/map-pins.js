// The family's places as buttons. Those too close to tell apart gather behind the most used one.
import { boxAround } from "./map-room.js";
import { UNIT_ZOOM } from "./map-sheets.js";

// Pixels between two buttons. The stops of a path are kept apart for as long as their numbers can be read.
const APART = 48;
const STOPS_APART = 30;
const NUMBER_SIZE = 26;
const LONGEST_LABEL = 26;
const ruler = document.createElement("canvas").getContext("2d");

export class Pins {
  #markers = new Map();

  /** `onPress` gets the pins of a group, the leading one first, and their button. */
  constructor(map, root, pins, onPress) {
    Object.assign(this, { map, root, onPress });
    this.pins = [...pins].sort((a, b) => b.numbers.length - a.numbers.length || b.count - a.count);
    this.apart = pins.some(({ numbers }) => numbers.length) ? STOPS_APART : APART;
    this.most = pins.reduce((most, { count }) => Math.max(most, count), 2);
  }

  /** Shows the groups that are in sight. A button stays the same while its pin leads, and so keeps the focus. */
  arrange(room) {
    ruler.font = `600 ${getComputedStyle(document.documentElement).fontSize} ${getComputedStyle(this.root).getPropertyValue("--sans")}`;
    const sight = this.map.getBounds();
    const groups = gather(this.pins, this.apart * 2 ** (UNIT_ZOOM - this.map.getZoom())).filter(([first]) => sight.contains(first.position));
    const leading = new Set(groups.map(([first]) => first));
    for (const [pin, marker] of this.#markers) {
      if (leading.has(pin)) continue;
      if (marker.getElement().contains(document.activeElement)) this.map.getContainer().focus({ preventScroll: true });
      marker.remove();
      this.#markers.delete(pin);
    }
    const marks = groups.map((group) => this.#mark(group));
    marks.forEach(({ box }) => room.take(box));
    marks.sort((a, b) => b.count - a.count).forEach((mark) => this.#label(mark, room));
    // A town's name right beside a pin would be read as the pin's.
    marks.forEach(({ point }) => room.take(boxAround(point, 36)));
  }

  #mark(group) {
    const [first] = group;
    const button = this.#button(first);
    const numbers = shorten(group.flatMap((pin) => pin.numbers));
    const count = group.reduce((sum, pin) => sum + pin.count, 0);
    const size = numbers ? NUMBER_SIZE : Math.round(10 + 10 * Math.sqrt(Math.min(1, (count - 1) / Math.max(this.most, 20))));
    const mark = element("span", numbers, "map-mark");
    button.style.setProperty("--size", `${size}px`);
    button.replaceChildren(mark);
    button.onclick = () => this.onPress(group, button);
    const more = group.length > 1 ? `, ${this.root.dataset.more} ${group.length - 1}` : "";
    button.title = `${numbers} ${first.label}${more}`.trim();
    button.setAttribute("aria-label", button.title);
    const point = this.map.latLngToContainerPoint(first.position);
    const width = numbers ? Math.max(size, ruler.measureText(numbers).width + 14) : size;
    return { group, count, button, point, box: boxAround(point, width + 6, size + 2) };
  }

  #label({ group, button, point, box }, room) {
    const name = brief(group[0].label);
    const more = group.length > 1 ? ` +${group.length - 1}` : "";
    const wide = room.beside(box, ruler.measureText(name + more).width);
    const spot = wide ?? room.beside(box, ruler.measureText(name).width);
    if (!spot) return;
    const label = element("span", name, "map-label");
    if (wide) label.append(element("small", more));
    label.style.left = `calc(50% + ${spot.left - point.x}px)`;
    label.style.top = `calc(50% + ${spot.top - point.y}px)`;
    button.append(label);
  }

  #button(pin) {
    if (!this.#markers.has(pin)) {
      const button = element("button", "", "map-pin");
      button.type = "button";
      L.DomEvent.on(button, "click dblclick", L.DomEvent.stopPropagation);
      const icon = L.divIcon({ html: button, className: "", iconSize: [0, 0] });
      this.#markers.set(pin, L.marker(pin.position, { icon, keyboard: false }).addTo(this.map));
    }
    return this.#markers.get(pin).getElement().firstChild;
  }
}

export function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** Each pin joins an earlier one that is close to it, or leads a group of its own. */
function gather(pins, reach) {
  const squares = new Map();
  const groups = [];
  for (const pin of pins) {
    const [column, row] = [Math.floor(pin.x / reach), Math.floor(pin.y / reach)];
    const around = [-1, 0, 1].flatMap((right) => [-1, 0, 1].flatMap((down) => squares.get(`${column + right} ${row + down}`) ?? []));
    const close = around.find(([first]) => Math.hypot(first.x - pin.x, first.y - pin.y) < reach);
    if (close) {
      close.push(pin);
    } else {
      groups.push([pin]);
      squares.set(`${column} ${row}`, [...(squares.get(`${column} ${row}`) ?? []), groups.at(-1)]);
    }
  }
  return groups;
}

/** "1, 3–5" for 1, 3, 4 and 5; no more than `most` such runs. */
export function shorten(numbers, most = 2) {
  const runs = [];
  for (const number of [...new Set(numbers)].sort((a, b) => a - b)) {
    if (runs.at(-1)?.at(-1) === number - 1) runs.at(-1).push(number);
    else runs.push([number]);
  }
  const texts = runs.map((run) => (run.length > 1 ? `${run[0]}–${run.at(-1)}` : `${run[0]}`));
  return texts.slice(0, most).join(", ") + (texts.length > most ? " …" : "");
}

/** A list of county, state and country gives way to its first name. The card has it all. */
function brief(label) {
  const name = label.split(",").find((part) => part.trim()) ?? label;
  const letters = [...name.trim()];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : letters.join("");
}
