// What was typed into one form and has not reached the server yet. It waits in the browser's storage.

const PREFIX = "autosave ";
const KEPT_FOR = 60 * 24 * 60 * 60 * 1000;

export const actionOf = (form) => {
  const { pathname, search } = new URL(form.getAttribute("action") || location.href, location.href);
  return pathname + search;
};

/** Storage may be full or forbidden. The form works all the same. */
export function stored(work) {
  try {
    return work();
  } catch {
    return null;
  }
}

export class Draft {
  #opened;
  /** The fields as the server has them. */
  #saved;
  /** Fields that differ from the server's although the page came with them. */
  #alsoChanged = new Set();
  #lastCopy = null;

  /** `restore(data, names)` puts the named fields of a FormData back; the default suits fixed fields. */
  constructor(form, restore = (data, names) => fill(form, data, names)) {
    const user = document.getElementById("draft-notice").dataset.user;
    Object.assign(this, { form, restore, version: form.querySelector("[data-version]") });
    this.key = `${PREFIX}${user} ${actionOf(form)}${form.dataset.draft ? ` ${form.dataset.draft}` : ""}`;
    // After "back", a browser would put old input beside the fresh version, and so overwrite what was saved since.
    form.setAttribute("autocomplete", "off");
    this.#saved = this.#opened = this.snapshot();
  }

  get unsaved() {
    return this.#changedNames().length > 0;
  }

  /** Names the copy in the storage, so that the next page can drop exactly this one. */
  get receipt() {
    return { key: this.key, copy: this.#lastCopy };
  }

  snapshot() {
    const ignored = ["csrfmiddlewaretoken", this.version?.name];
    const typed = [...new FormData(this.form)].filter(([name, value]) => typeof value === "string" && !ignored.includes(name));
    return {
      version: this.version?.value,
      content: JSON.stringify(typed),
      // What a picker has chosen has no field on the page until it is saved.
      picks: this.#pickers().map((list) => list.innerHTML),
    };
  }

  /** The server has what `snapshot` gave. */
  savedAs(snapshot) {
    this.#saved = snapshot;
    this.#alsoChanged.clear();
    this.keep();
  }

  /** The server has something else than the page shows. */
  markUnsaved(names) {
    for (const name of names) this.#alsoChanged.add(name);
  }

  keep() {
    const changed = this.#changedNames();
    if (!changed.length) return drop(this.receipt);
    this.#lastCopy = JSON.stringify({ ...this.snapshot(), changed, at: Date.now() });
    stored(() => localStorage.setItem(this.key, this.#lastCopy));
  }

  /** Puts a waiting copy back into the form, and says whether that changed anything. */
  recover() {
    this.#lastCopy = stored(() => localStorage.getItem(this.key));
    const copy = stored(() => JSON.parse(this.#lastCopy));
    if (!copy) return false;
    const names = copy.changed ?? differences(copy.content, this.#saved.content);
    if (this.form.querySelector("[data-came-back]")) {
      // The server has put the input back itself, with its errors.
      this.markUnsaved(names);
      return false;
    }
    this.#putBack(copy, names);
    if (this.unsaved && this.version && copy.version) this.version.value = mixedVersion(this.version.value, copy.version, names);
    this.keep();
    return this.unsaved;
  }

  discard() {
    this.#putBack(this.#opened, this.#changedNames());
    if (this.version) this.version.value = this.#opened.version;
    this.savedAs(this.snapshot());
  }

  #putBack({ content, picks }, names) {
    const data = new FormData();
    for (const [name, value] of JSON.parse(content)) data.append(name, value);
    this.#pickers().forEach((list, index) => {
      const name = list.matches("select") ? list.name : list.closest(".picker").dataset.name;
      if (names.includes(name) && picks?.[index] !== undefined) list.innerHTML = picks[index];
    });
    this.restore(data, names);
  }

  #pickers() {
    return [...this.form.querySelectorAll(".picker-chosen, select.admin-autocomplete")];
  }

  #changedNames() {
    return [...new Set([...this.#alsoChanged, ...differences(this.snapshot().content, this.#saved.content)])];
  }
}

/** Any other copy under that key is another window's, and stays. */
export function drop({ key, copy }) {
  stored(() => localStorage.getItem(key) === copy && localStorage.removeItem(key));
}

export function dropOldDrafts() {
  for (const key of stored(() => Object.keys(localStorage)) ?? []) {
    if (!key.startsWith(PREFIX)) continue;
    stored(() => JSON.parse(localStorage.getItem(key)).at < Date.now() - KEPT_FOR && localStorage.removeItem(key));
  }
}

function differences(content, otherContent) {
  const [ours, theirs] = [content, otherContent].map((text) => new URLSearchParams(JSON.parse(text)));
  const names = new Set([...ours.keys(), ...theirs.keys()]);
  return [...names].filter((name) => JSON.stringify(ours.getAll(name)) !== JSON.stringify(theirs.getAll(name)));
}

/** A restored field keeps the version that it was typed on, so that it cannot overwrite what was saved since. */
function mixedVersion(fresh, old, names) {
  const isOld = (word) => {
    const [field, digest] = word.split(":");
    return digest === undefined || names.some((name) => name === field || name.startsWith(`${field}_`));
  };
  return [...old.split(" ").filter(isOld), ...fresh.split(" ").filter((word) => !isOld(word))].join(" ");
}

function fill(form, data, names) {
  for (const field of form.elements) {
    if (!names.includes(field.name) || field.matches("button, [type=file]")) continue;
    const values = data.getAll(field.name);
    if (field.matches("[type=checkbox], [type=radio]")) field.checked = values.includes(field.value);
    else if (field.matches("select")) for (const option of field.options) option.selected = values.includes(option.value);
    else field.value = values[0] ?? "";
    field.closest("details")?.setAttribute("open", "");
    // Lets mentions, dates and the admin's pickers show the value in their friendly form.
    field.dispatchEvent(new Event("restored", { bubbles: true }));
  }
}
