// Sets a position by a click on the map, and keeps it in step with two inputs.
export class Chooser {
  #marker = L.marker([0, 0], {
    icon: L.divIcon({ className: "map-chosen", iconSize: [0, 0] }),
    interactive: false,
    keyboard: false,
    zIndexOffset: 1000,
  });

  constructor(map, root) {
    this.map = map;
    this.inputs = [root.dataset.latitude, root.dataset.longitude].map((id) => document.getElementById(id));
    // A double click would set the position on its way to zooming.
    map.doubleClickZoom.disable();
    map.on("click", ({ latlng }) => this.choose(latlng));
    root.querySelector("[data-middle]").addEventListener("click", () => this.choose(map.getCenter()));
    for (const input of this.inputs) {
      input.addEventListener("input", () => this.show());
      input.addEventListener("change", () => this.position && map.panInside(this.position, { padding: [50, 50] }));
    }
  }

  /** What the inputs say, or null. */
  get position() {
    const [latitude, longitude] = this.inputs.map(({ value }) => (value.trim() ? Number(value.replace(",", ".")) : NaN));
    return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? L.latLng(latitude, longitude) : null;
  }

  choose(position) {
    const { lat, lng } = position.wrap();
    [this.inputs[0].value, this.inputs[1].value] = [lat.toFixed(4), lng.toFixed(4)];
    for (const input of this.inputs) input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  show() {
    if (this.position) this.#marker.setLatLng(this.position).addTo(this.map);
    else this.#marker.remove();
  }
}
