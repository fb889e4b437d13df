// A list of suggestions under a text control, worked by keyboard, mouse and touch.
import { send, showFailure } from "./http.js";

const OPTIONS = "[data-id], [data-new]";

export class Suggestions {
  #turn = 0;

  /**
   * `onPick` gets the chosen option's `{ id, label, hint }`.
   * `creation` is a <template> with one more option, which sends the typed name to its `data-url`.
   * Without `preselect`, Enter picks nothing until an arrow key has been pressed.
   */
  constructor(control, list, url, onPick, { creation = null, preselect = true } = {}) {
    Object.assign(this, { control, list, url, onPick, creation, preselect });
    control.addEventListener("keydown", (event) => this.#onKey(event));
    control.addEventListener("blur", () => this.close());
    // Keeps the focus in the control, whose blur would close the list before the click lands.
    list.addEventListener("mousedown", (event) => event.preventDefault());
    list.addEventListener("click", ({ target }) => this.#pick(target.closest(OPTIONS)));
  }

  async search(text) {
    if (!text.trim()) return this.close();
    const turn = ++this.#turn;
    // Until the answer is here, Enter must not pick what fitted the earlier letters.
    this.#activate(null);
    this.list.setAttribute("aria-busy", true);
    await new Promise((resolve) => setTimeout(resolve, 150));
    if (turn !== this.#turn) return;
    const html = await this.#fetch(text);
    if (html === null || turn !== this.#turn) return;
    this.list.innerHTML = html;
    this.#offerCreation(text.trim());
    this.#options().forEach((option, index) => (option.id = `${this.list.id}-${index}`));
    this.#show(this.list.children.length > 0);
    // Nobody is created by a mere Enter.
    const first = this.list.querySelector("[data-named]") ?? this.list.querySelector("[data-id]");
    this.#activate(this.preselect ? first : null);
  }

  /** The one option that the text names in full, if there is one. */
  async named(text) {
    const answer = document.createElement("template");
    answer.innerHTML = (await this.#fetch(text)) ?? "";
    const option = answer.content.querySelector("[data-named]");
    return option && { ...option.dataset };
  }

  async create(name) {
    const response = await send(this.creation.dataset.url, { body: new URLSearchParams({ name }) }).catch(() => null);
    const answer = await response?.json().catch(() => null);
    if (response?.ok) this.onPick(answer);
    else showFailure(response?.status ?? 0, answer?.message);
  }

  async #fetch(text) {
    const url = `${this.url}?${new URLSearchParams({ q: text })}`;
    const response = await fetch(url, { headers: { "HX-Request": "true" } }).catch(() => null);
    if (response?.ok) return response.text();
    showFailure(response?.status ?? 0);
    return null;
  }

  /** A year behind a name asks for somebody who is there. */
  #offerCreation(name) {
    if (!this.creation || /\d/.test(name) || this.list.querySelector("[data-named]")) return;
    const option = this.creation.content.firstElementChild.cloneNode(true);
    option.dataset.new = name;
    option.textContent = option.textContent.replace("{name}", () => name);
    this.list.append(option);
  }

  close() {
    this.#turn++;
    this.#show(false);
    this.control.removeAttribute("aria-activedescendant");
  }

  #show(open) {
    this.list.hidden = !open;
    this.list.removeAttribute("aria-busy");
    if (this.control.hasAttribute("aria-expanded")) this.control.setAttribute("aria-expanded", open);
  }

  #options() {
    return [...this.list.querySelectorAll(OPTIONS)];
  }

  #activate(active) {
    for (const option of this.#options()) option.setAttribute("aria-selected", option === active);
    if (!active) return this.control.removeAttribute("aria-activedescendant");
    this.control.setAttribute("aria-activedescendant", active.id);
    active.scrollIntoView({ block: "nearest" });
  }

  #pick(option) {
    if (!option) return;
    this.close();
    if ("new" in option.dataset) this.create(option.dataset.new);
    else this.onPick({ ...option.dataset });
  }

  #onKey(event) {
    if (this.list.hidden) return;
    const options = this.#options();
    const index = options.findIndex((option) => option.getAttribute("aria-selected") === "true");
    if (event.key === "ArrowDown") this.#activate(options[(index + 1) % options.length]);
    else if (event.key === "ArrowUp") this.#activate(options.at(Math.max(index, 0) - 1));
    else if (event.key === "Enter" && options[index]) this.#pick(options[index]);
    else if (event.key === "Escape") this.close();
    else return;
    event.preventDefault();
  }
}
