// A region is `{ page, left, top, right, bottom }` in fractions of the page; see transcript/blocks.py.

export function parseRegion(text) {
  if (!text) return null;
  const [page, ...edges] = text.split(" ");
  const [left, top, right, bottom] = edges.map(Number);
  return { page, left, top, right, bottom };
}

export function formatRegion({ page, left, top, right, bottom }) {
  return [page, ...[left, top, right, bottom].map((edge) => edge.toFixed(4))].join(" ");
}

/** Where the region lies once the page is turned clockwise. */
export function turned({ page, left, top, right, bottom }, degrees) {
  for (let turns = ((degrees + 360) / 90) % 4; turns > 0; turns--) {
    [left, top, right, bottom] = [1 - bottom, left, 1 - top, right];
  }
  return { page, left, top, right, bottom };
}
