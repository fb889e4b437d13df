// Reorders a Lesereise in place, by its buttons and by dragging, so that half-written notes stay.
import { hideFailure, send, showFailure } from "../base/http.js";

const EDGE = 70;

export class StationOrder {
  #stored;
  #queue = Promise.resolve();

  constructor(list) {
    this.list = list;
    this.#stored = [...list.children];
    list.addEventListener("submit", (event) => {
      if (!("move" in event.target.dataset)) return;
      event.preventDefault();
      const station = event.target.closest(".station");
      this.#keepingInPlace(station, () => this.#step(station, event.submitter.value === "up"));
      this.#announce(station);
    });
    list.addEventListener("pointerdown", (event) => {
      if (event.button === 0 && event.target.matches(".station-grip")) this.#drag(event);
    });
  }

  get unsaved() {
    return this.#stored.some((station, index) => station !== this.list.children[index]);
  }

  saved() {
    this.#queue = this.#queue.then(() => this.#send());
    return this.#queue;
  }

  /** It is the neighbour that moves, so that the focus and the pointer stay with the station. */
  #step(station, up) {
    if (up && station.previousElementSibling) station.after(station.previousElementSibling);
    if (!up && station.nextElementSibling) station.before(station.nextElementSibling);
  }

  #keepingInPlace(station, change) {
    const top = station.getBoundingClientRect().top;
    change();
    scrollBy(0, station.getBoundingClientRect().top - top);
  }

  #drag({ target: grip, pointerId, clientY }) {
    const station = grip.closest(".station");
    const toggle = (on) =>
      this.#keepingInPlace(station, () => {
        // The list keeps its height, or the page would jump at its end.
        this.list.style.minHeight = on ? `${this.list.offsetHeight}px` : "";
        this.list.classList.toggle("dragging", on);
        station.classList.toggle("dragged", on);
      });
    const middle = (other) => other && other.getBoundingClientRect().top + other.offsetHeight / 2;
    let y = clientY;
    let frame;
    const follow = () => {
      while (y < (middle(station.previousElementSibling) ?? -Infinity)) this.#step(station, true);
      while (y > (middle(station.nextElementSibling) ?? Infinity)) this.#step(station, false);
    };
    const scrollAtEdges = () => {
      if (y < EDGE && station.previousElementSibling) scrollBy(0, -10);
      if (y > innerHeight - EDGE && station.nextElementSibling) scrollBy(0, 10);
      follow();
      frame = requestAnimationFrame(scrollAtEdges);
    };
    grip.setPointerCapture(pointerId);
    grip.onpointermove = (event) => {
      y = event.clientY;
      if (frame) return follow();
      if (Math.abs(y - clientY) < 5) return;
      toggle(true);
      scrollAtEdges();
    };
    grip.onpointerup = grip.onpointercancel = () => {
      grip.onpointermove = grip.onpointerup = grip.onpointercancel = null;
      cancelAnimationFrame(frame);
      toggle(false);
      this.#announce(station);
    };
  }

  #announce(station) {
    const status = document.getElementById("order-status");
    const stations = [...this.list.children];
    status.textContent = status.dataset.moved
      .replace("{position}", stations.indexOf(station) + 1)
      .replace("{total}", stations.length);
    this.saved();
  }

  async #send() {
    if (!this.unsaved) return;
    const order = [...this.list.children];
    const response = await send(this.list.dataset.reorderUrl, {
      method: "PUT",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ itemIds: order.map((station) => station.dataset.item) }),
      keepalive: true,
    }).catch(() => null);
    if (response?.ok) {
      this.#stored = order;
      return hideFailure();
    }
    this.list.append(...this.#stored);
    const answer = await response?.json().catch(() => null);
    showFailure(response?.status ?? 0, answer?.message);
  }
}
