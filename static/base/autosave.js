// Saves a form while it is typed in. Until the server has it, it is a draft like any other form's.
//
// The form is guarded (base/forms/guard.py) and includes base/autosave.html, which has the words.
// Its action gets the form's data with `Accept: application/json`, and answers
//   200 { version }                           saved; the rest of the answer goes to `onSaved`
//   409 { version, message, fields, theirs }  someone else saved these fields first; `theirs` is their text
//   else { message }                          refused
import { Draft } from "./draft.js";
import { send } from "./http.js";

const PAUSE = 1200;
const LONGEST_WAIT = 10_000;
const RETRY = 5000;
const TIMEOUT = 30_000;

export class Autosave {
  #draft;
  #timer;
  #unsavedSince = null;
  #queue = Promise.resolve();
  #conflict = null;

  /** `restore` is the draft's. */
  constructor(form, { restore, onSaved = () => {} } = {}) {
    Object.assign(this, { form, onSaved });
    this.box = form.querySelector("[data-autosave]");
    this.#draft = new Draft(form, restore);

    form.addEventListener("input", () => this.changed());
    form.addEventListener("change", () => this.changed());
    this.box.querySelector("[data-keep=mine]").addEventListener("click", () => this.#keepMine());
    this.box.querySelector("[data-keep=theirs]").addEventListener("click", () => this.#keepTheirs());
    for (const name of ["online", "focus"]) addEventListener(name, () => this.save());
    document.addEventListener("visibilitychange", () => this.save());
    addEventListener("beforeunload", (event) => this.unsaved && event.preventDefault());
    this.box.querySelector("[data-recovered]").hidden = !this.#draft.recover();
    this.changed();
  }

  get unsaved() {
    return this.#draft.unsaved;
  }

  /** Call it after a script has changed the form. */
  changed() {
    this.#draft.keep();
    if (this.#conflict) return;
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

  async #send(decisions = {}) {
    clearTimeout(this.#timer);
    if (this.#conflict) return false;
    const wasWaiting = this.#unsavedSince;
    this.#unsavedSince = null;
    if (!this.unsaved) {
      if (wasWaiting) this.#say("saved");
      return true;
    }
    const sent = this.#draft.snapshot();
    const body = new FormData(this.form);
    body.delete("csrfmiddlewaretoken");
    for (const [name, side] of Object.entries(decisions)) body.set(name, side);
    const url = this.form.getAttribute("action") || location.href;
    const response = await send(url, { body, signal: AbortSignal.timeout(TIMEOUT) }).catch(() => null);
    const answer = await response?.json().catch(() => null);

    if (response?.ok && answer) {
      this.#draft.version.value = answer.version;
      this.#draft.savedAs(sent);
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

  #showConflict({ version, message, fields, theirs }) {
    this.#conflict = { version, fields };
    this.#say("unsaved", "conflict");
    this.box.querySelector("[data-conflict-message]").textContent = message;
    this.box.querySelector("[data-theirs]").textContent = theirs;
    this.box.querySelector("[data-trouble=conflict]").scrollIntoView({ block: "nearest" });
  }

  #keepMine() {
    this.#draft.version.value = this.#conflict.version;
    this.#draft.markUnsaved(this.#conflict.fields);
    this.#conflict = null;
    this.save();
  }

  /** What was typed into the other fields is saved all the same. Should that fail, the conflict comes again. */
  async #keepTheirs() {
    const { version, fields } = this.#conflict;
    const decisions = Object.fromEntries([["version", version], ...fields.map((name) => [`keep-${name}`, "theirs"])]);
    this.#draft.markUnsaved(fields);
    this.#conflict = null;
    this.form.inert = true;
    this.#queue = this.#queue.then(() => this.#send(decisions));
    if (await this.#queue) return location.reload();
    this.form.inert = false;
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
}
