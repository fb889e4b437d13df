// Keeps names on the map from covering each other.
const LINE = 22;

export class Room {
  #taken = [];

  /** `size` is the map's, in pixels. */
  constructor(size) {
    this.size = size;
  }

  take(box) {
    this.#taken.push(box);
  }

  /** Takes the box if it is free and wholly on the map. */
  claim(box) {
    const { left, top, width, height } = box;
    if (left < 2 || top < 2 || left + width > this.size.x - 2 || top + height > this.size.y - 2) return false;
    const covers = (other) =>
      left < other.left + other.width && other.left < left + width && top < other.top + other.height && other.top < top + height;
    if (this.#taken.some(covers)) return false;
    this.take(box);
    return true;
  }

  /** Claims a box for one line of text beside the box `mark`, or returns undefined. */
  beside(mark, width) {
    const [right, left] = [mark.left + mark.width + 3, mark.left - 3 - width];
    const [above, below] = [mark.top - LINE, mark.top + mark.height];
    const middle = mark.top + (mark.height - LINE) / 2;
    const centre = mark.left + (mark.width - width) / 2;
    const corners = [
      [right, middle], [left, middle], [centre, above], [centre, below],
      [mark.left, above], [mark.left, below], [left + mark.width, above], [left + mark.width, below],
      [right, middle - LINE / 2], [right, middle + LINE / 2], [left, middle - LINE / 2], [left, middle + LINE / 2],
    ];
    return corners.map(([x, y]) => ({ left: x, top: y, width, height: LINE })).find((box) => this.claim(box));
  }
}

export function boxAround({ x, y }, width, height = width) {
  return { left: x - width / 2, top: y - height / 2, width, height };
}
