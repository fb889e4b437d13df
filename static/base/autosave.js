// Saves a form while it is typed in, and keeps a copy in the browser until the server has it.
//
// The form holds <input type="hidden" name="version"> and includes base/autosave.html, which has the words.
// Its action gets the form's data with `Accept: application/json`, and answers
//   200 { version }                       saved; the rest of the answer goes to `onSaved`
//   409 { version, message, theirs }      someone else saved first; `theirs` is their text, to show
//   else { message }                      refused
import { send } from "./http.js";

const PAUSE = 1200;
const LONGEST_WAIT = 10_000;
const RETRY = 5000;
const TIMEOUT = 30_000;

export class Autosave {
  #saved;
  #timer;
  #unsavedSince = null;
  #queue = Promise.resolve();
  #theirVersion = null;
  #lastCopy = null;

  /** `restore(data)` puts a FormData back into the form; the default suits forms with fixed fields. */
  constructor(form, { restore = (data) => fill(form, data), onSaved = () => {} } = {}) {
    Object.assign(this, { form, restore, onSaved });
    this.box = form.querySelector("[data-autosave]");
    this.version = form.elements.version;
    this.key = `autosave ${this.box.dataset.autosave} ${form.getAttribute("action") || location.pathname}`;
    this.#saved = this.#content();

    form.addEventListener("input", () => this.changed());
    form.addEventListener("change", () => this.changed());
    this.box.querySelector("[data-keep=mine]").addEventListener("click", () => this.#keepMine());
    this.box.querySelector("[data-keep=theirs]").addEventListener("click", () => this.#keepTheirs());
    for (const name of ["online", "focus"]) addEventListener(name, () => this.save());
    document.addEventListener("visibilitychange", () => this.save());
    addEventListener("beforeunload", (event) => this.unsaved && event.preventDefault());
    this.#recover();
  }

  get unsaved() {
    return this.#content() !== this.#saved;
  }

  /** Call it after a script has changed the form. */
  changed() {
    this.#keepCopy();
    if (this.#theirVersion !== null) return;
    if (!this.unsaved) return this.#unsavedSince && this.save();
    if (!this.box.querySelector("[data-trouble]:not([hidden])")) this.#say("saving");
    this.#unsavedSince ??= Date.now();
    this.#saveIn(Math.min(PAUSE, this.#unsavedSince + LONGEST_WAIT - Date.now()));
  }

  /** Resolves to whether the server now has everything. Saves never overlap. */
  save() {
    this.#queue = this.#queue.then(() => this.#send());
    return this.#queue;
  }

  async #send() {
    clearTimeout(this.#timer);
    if (this.#theirVersion !== null) return false;
    const wasWaiting = this.#unsavedSince;
    this.#unsavedSince = null;
    if (!this.unsaved) {
      if (wasWaiting) this.#say("saved");
      return true;
    }
    const content = this.#content();
    const body = new FormData(this.form);
    body.delete("csrfmiddlewaretoken");
    const url = this.form.getAttribute("action") || location.href;
    const response = await send(url, { body, signal: AbortSignal.timeout(TIMEOUT) }).catch(() => null);
    const answer = await response?.json().catch(() => null);

    if (response?.ok && answer) {
      this.#saved = content;
      this.version.value = answer.version;
      this.#keepCopy();
      this.onSaved(answer);
      if (this.unsaved) return this.#send();
      this.#say("saved");
      return true;
    }
    if (response?.status === 409 && answer?.theirs !== undefined) this.#showConflict(answer);
    else this.#showTrouble(response?.status, answer?.message);
    return false;
  }

  #showTrouble(status, message) {
    const kind = status === 401 ? "expired" : message && status < 500 ? "refused" : "offline";
    this.#say("unsaved", kind);
    this.box.querySelector("[data-message]").textContent = message ?? "";
    this.#unsavedSince = Date.now();
    if (kind !== "refused") this.#saveIn(RETRY);
  }

  #showConflict({ version, message, theirs }) {
    this.#theirVersion = version;
    this.#say("unsaved", "conflict");
    this.box.querySelector("[data-conflict-message]").textContent = message;
    this.box.querySelector("[data-theirs]").textContent = theirs;
    this.box.querySelector("[data-trouble=conflict]").scrollIntoView({ block: "nearest" });
  }

  #keepMine() {
    this.version.value = this.#theirVersion;
    this.#theirVersion = this.#saved = null;
    this.save();
  }

  #keepTheirs() {
    this.#saved = this.#content();
    this.#keepCopy();
    location.reload();
  }

  #say(status, trouble = null) {
    const line = this.box.querySelector("[role=status]");
    if (line.textContent !== line.dataset[status]) line.textContent = line.dataset[status];
    line.dataset.state = status;
    for (const notice of this.box.querySelectorAll("[data-trouble]")) notice.hidden = notice.dataset.trouble !== trouble;
  }

  #saveIn(milliseconds) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), Math.max(milliseconds, 0));
  }

  #content() {
    const ignored = ["csrfmiddlewaretoken", "version"];
    const entries = [...new FormData(this.form)];
    return JSON.stringify(entries.filter(([name, value]) => typeof value === "string" && !ignored.includes(name)));
  }

  /** What a picker has chosen has no field on the page until it is saved, so the copy holds its rows. */
  #picks() {
    return [...this.form.querySelectorAll(".picker-chosen")];
  }

  #keepCopy() {
    try {
      if (this.unsaved) {
        const picks = this.#picks().map((list) => list.innerHTML);
        this.#lastCopy = JSON.stringify({ version: this.version.value, content: this.#content(), picks });
        localStorage.setItem(this.key, this.#lastCopy);
      } else if (localStorage.getItem(this.key) === this.#lastCopy) {
        // Any other copy is another window's.
        localStorage.removeItem(this.key);
      }
    } catch {
      // Storage is full or forbidden. Leaving the page still asks first.
    }
  }

  #recover() {
    try {
      this.#lastCopy = localStorage.getItem(this.key);
    } catch {
      return;
    }
    const copy = JSON.parse(this.#lastCopy);
    if (copy && copy.content !== this.#saved) {
      const data = new FormData();
      for (const [name, value] of JSON.parse(copy.content)) data.append(name, value);
      this.#picks().forEach((list, index) => (list.innerHTML = copy.picks?.[index] ?? list.innerHTML));
      this.restore(data);
      // With the version that it was typed on, so that it cannot overwrite what was saved since.
      this.version.value = copy.version;
      this.box.querySelector("[data-recovered]").hidden = false;
    }
    this.changed();
  }
}

function fill(form, data) {
  for (const field of form.elements) {
    if (!field.name || ["csrfmiddlewaretoken", "version"].includes(field.name) || field.matches("button, [type=file]")) continue;
    if (field.matches("[type=checkbox], [type=radio]")) field.checked = data.getAll(field.name).includes(field.value);
    else if (data.has(field.name)) field.value = data.get(field.name);
    // Lets mentions.js show a restored text in its friendly form.
    field.dispatchEvent(new Event("restored"));
  }
}
