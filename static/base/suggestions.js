// A list of suggestions under a text control, worked by keyboard, mouse and touch.
import { showFailure } from "./http.js";

export class Suggestions {
  #turn = 0;

  /** `onPick` gets the chosen option's `{ id, label, hint }`. */
  constructor(control, list, url, onPick) {
    Object.assign(this, { control, list, url, onPick });
    control.addEventListener("keydown", (event) => this.#onKey(event));
    control.addEventListener("blur", () => this.close());
    // Keeps the focus in the control, whose blur would close the list before the click lands.
    list.addEventListener("mousedown", (event) => event.preventDefault());
    list.addEventListener("click", ({ target }) => this.#pick(target.closest("[data-id]")));
  }

  async search(text) {
    if (!text.trim()) return this.close();
    const turn = ++this.#turn;
    await new Promise((resolve) => setTimeout(resolve, 150));
    if (turn !== this.#turn) return;
    const url = `${this.url}?${new URLSearchParams({ q: text })}`;
    const response = await fetch(url, { headers: { "HX-Request": "true" } }).catch(() => null);
    if (!response?.ok) return showFailure(response?.status ?? 0);
    const html = await response.text();
    if (turn !== this.#turn) return;
    this.list.innerHTML = html;
    this.#options().forEach((option, index) => (option.id = `${this.list.id}-${index}`));
    this.#show(true);
    this.#activate(this.#options()[0]);
  }

  close() {
    this.#turn++;
    this.#show(false);
    this.control.removeAttribute("aria-activedescendant");
  }

  #show(open) {
    this.list.hidden = !open;
    if (this.control.hasAttribute("aria-expanded")) this.control.setAttribute("aria-expanded", open);
  }

  #options() {
    return [...this.list.querySelectorAll("[data-id]")];
  }

  #activate(active) {
    for (const option of this.#options()) option.setAttribute("aria-selected", option === active);
    if (!active) return;
    this.control.setAttribute("aria-activedescendant", active.id);
    active.scrollIntoView({ block: "nearest" });
  }

  #pick(option) {
    if (!option) return;
    this.close();
    this.onPick({ ...option.dataset });
  }

  #onKey(event) {
    if (this.list.hidden) return;
    const options = this.#options();
    const index = options.findIndex((option) => option.getAttribute("aria-selected") === "true");
    if (event.key === "ArrowDown") this.#activate(options[(index + 1) % options.length]);
    else if (event.key === "ArrowUp") this.#activate(options.at(index - 1));
    else if (event.key === "Enter" && options[index]) this.#pick(options[index]);
    else if (event.key === "Escape") this.close();
    else return;
    event.preventDefault();
  }
}
