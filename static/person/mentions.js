// Gives every <textarea data-mentions="SUGGESTIONS_URL"> the @ list.
//
// The server stores `@[Tante Mimi](person id)`. The writer sees `@[Tante Mimi]¹`, and under the field who ¹ is.
// That is still plain text, so cutting, pasting and undoing keep the link. Forms send the stored form by
// themselves; scripts use `storedText` and `showText` in place of `value`.
// Optional: data-names, a JSON object from person id to the name to show; data-mentions-label for the list.
import { Suggestions } from "../base/suggestions.js";

const SELECTOR = "textarea[data-mentions]";
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const STORED = /@\[([^[\]\n]{1,300})\]\(([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\)/g;
const SHOWN = new RegExp(`@\\[([^[\\]\\n]{1,300})\\]([${RAISED}]+)`, "g");
const QUERY = /@((?:[\p{L}\p{N}][\p{L}\p{N}.'’-]* ?){0,4})$/u;
const NAME_AND_REST = /^(.*?)((?: \d{4})?[. ]*)$/u;
const WORD = /^[\p{L}\p{N}]+/u;

// One numbering for the page, so that text can move between fields.
const idsByMark = new Map();
const names = new Map();
const takenMarks = new Set();
const fields = new WeakMap();
let listCount = 0;

function markOf(id) {
  for (const [mark, known] of idsByMark) if (known === id) return mark;
  for (let number = 1; ; number++) {
    const mark = [...String(number)].map((digit) => RAISED[digit]).join("");
    if (idsByMark.has(mark) || takenMarks.has(mark)) continue;
    idsByMark.set(mark, id);
    return mark;
  }
}

export function toStored(shown) {
  return shown.replace(SHOWN, (all, words, mark) => (idsByMark.has(mark) ? `@[${words}](${idsByMark.get(mark)})` : all));
}

export function toShown(stored) {
  for (const [, , mark] of stored.matchAll(SHOWN)) takenMarks.add(mark);
  return stored.replace(STORED, (_, words, id) => `@[${words}]${markOf(id)}`);
}

export function storedText(textarea) {
  return toStored(textarea.value);
}

export function showText(textarea, stored) {
  textarea.value = toShown(stored);
  attach(textarea).listPersons();
}

/** Opens the list at the caret, as typing @ does. Selected words become the words of the link. */
export function startMention(textarea) {
  textarea.focus();
  attach(textarea).start();
}

class MentionField {
  /** Words that stood in the text before the @ was put behind them. */
  #adopted = null;

  constructor(textarea) {
    this.textarea = textarea;
    for (const [id, name] of Object.entries(JSON.parse(textarea.dataset.names ?? "{}"))) names.set(id, name);
    this.list = Object.assign(document.createElement("ul"), { className: "suggestions", hidden: true, tabIndex: -1 });
    this.list.id = `mention-list-${++listCount}`;
    this.list.setAttribute("role", "listbox");
    this.list.setAttribute("aria-label", textarea.dataset.mentionsLabel ?? "@");
    this.anchor = Object.assign(document.createElement("div"), { className: "picker-search" });
    this.anchor.append(this.list);
    this.legend = Object.assign(document.createElement("p"), { className: "help mention-legend" });
    textarea.after(this.anchor, this.legend);
    textarea.setAttribute("aria-autocomplete", "list");
    textarea.setAttribute("aria-controls", this.list.id);

    const options = { creation: document.getElementById("new-person") };
    this.suggestions = new Suggestions(textarea, this.list, textarea.dataset.mentions, (person) => this.#link(person), options);
    textarea.addEventListener("beforeinput", (event) => {
      const selecting = textarea.selectionStart !== textarea.selectionEnd;
      if (event.data !== "@" || !event.cancelable || !selecting || !this.#wordsAtCaret()) return;
      event.preventDefault();
      this.start();
    });
    textarea.addEventListener("input", () => this.#onInput());
    textarea.addEventListener("click", () => this.suggestions.close());
    textarea.addEventListener("restored", () => showText(textarea, textarea.value));
    const shown = toShown(textarea.value);
    if (shown !== textarea.value) textarea.value = shown;
    this.listPersons();
  }

  start() {
    const words = this.#wordsAtCaret();
    const at = words ? words.end : this.textarea.selectionEnd;
    this.#adopted = words ?? { start: at, end: at, text: "" };
    this.#replace(at, at, "@");
  }

  listPersons() {
    const entries = new Map();
    for (const [, words, mark] of this.textarea.value.matchAll(SHOWN)) {
      if (idsByMark.has(mark)) entries.set(mark, `${mark} ${names.get(idsByMark.get(mark)) ?? words}`);
    }
    this.legend.textContent = [...entries.values()].join(" · ");
    this.legend.hidden = !entries.size;
  }

  #wordsAtCaret() {
    const { value, selectionStart: start, selectionEnd } = this.textarea;
    const startsWord = !WORD.test(value[start - 1] ?? "");
    const following = (startsWord && value.slice(start).match(WORD)?.[0]) || "";
    const text = value.slice(start, selectionEnd).trimEnd() || following;
    return text && text.length <= 300 && !/[[\]\n]/.test(text) ? { start, end: start + text.length, text } : null;
  }

  #pending() {
    const { value, selectionEnd: end } = this.textarea;
    const typed = value.slice(Math.max(0, end - 80), end).match(QUERY);
    if (!typed) return null;
    const at = end - typed[0].length;
    const adopted = this.#adopted;
    if (adopted?.end === at && value.slice(adopted.start, at) === adopted.text) {
      return { start: adopted.start, end, query: typed[1] || adopted.text, words: adopted.text };
    }
    // After a letter it is an e-mail address.
    return WORD.test(value[at - 1] ?? "") ? null : { start: at, end, query: typed[1] };
  }

  #onInput() {
    this.listPersons();
    const pending = this.#pending();
    if (!pending) {
      this.#adopted = null;
      return this.suggestions.close();
    }
    this.#placeList();
    this.suggestions.search(pending.query);
  }

  #link({ id, label, hint }) {
    const pending = this.#pending();
    if (!pending) return;
    names.set(id, hint ? `${label} (${hint})` : label);
    // A year that told namesakes apart, a full stop or a space is no part of the name, and stays behind it.
    const [, typed, rest] = pending.words ? ["", pending.words, ""] : pending.query.match(NAME_AND_REST);
    const fullName = label.replaceAll("[", "(").replaceAll("]", ")").slice(0, 300);
    const words = !typed || (!pending.words && this.#completes(typed, label)) ? fullName : typed;
    this.#replace(pending.start, pending.end, `@[${words}]${markOf(id)}${rest}`);
  }

  /** A letter keeps its writer's words. In a story of one's own, the first letters of a name stand for it. */
  #completes(typed, label) {
    const parts = label.toLowerCase().split(" ");
    const last = typed.toLowerCase().split(" ").at(-1);
    return Boolean(this.textarea.closest(".text-editor")) && !parts.includes(last) && parts.some((part) => part.startsWith(last));
  }

  #replace(start, end, text) {
    this.textarea.setSelectionRange(start, end);
    // Of the two ways, only this one can be undone with Ctrl+Z.
    if (document.execCommand("insertText", false, text)) return;
    this.textarea.setRangeText(text, start, end, "end");
    this.textarea.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** Under the caret's line, which is measured in an invisible copy of the text up to it. */
  #placeList() {
    const { textarea, anchor, list } = this;
    const style = getComputedStyle(textarea);
    const copy = document.createElement("div");
    for (const name of ["fontFamily", "fontSize", "lineHeight", "paddingTop", "paddingLeft", "paddingRight"]) {
      copy.style[name] = style[name];
    }
    Object.assign(copy.style, { position: "absolute", visibility: "hidden", whiteSpace: "pre-wrap", width: `${textarea.clientWidth}px` });
    copy.textContent = textarea.value.slice(0, textarea.selectionEnd);
    anchor.append(copy);
    const lineBottom = textarea.getBoundingClientRect().top + copy.offsetHeight - textarea.scrollTop;
    copy.remove();
    list.style.top = `${Math.min(lineBottom - anchor.getBoundingClientRect().top, 0)}px`;
  }
}

function attach(textarea) {
  if (!fields.has(textarea)) fields.set(textarea, new MentionField(textarea));
  return fields.get(textarea);
}

const attachAll = () => document.querySelectorAll(SELECTOR).forEach(attach);
attachAll();
document.addEventListener("htmx:load", attachAll);
document.addEventListener("focusin", ({ target }) => target.matches?.(SELECTOR) && attach(target));

function storeMentions(data, textareas) {
  for (const name of new Set([...textareas].map((textarea) => textarea.name))) {
    const values = data.getAll(name);
    data.delete(name);
    for (const value of values) data.append(name, toStored(value));
  }
}

document.addEventListener("formdata", ({ target, formData }) => storeMentions(formData, target.querySelectorAll(SELECTOR)), true);
document.addEventListener("htmx:configRequest", ({ detail }) => storeMentions(detail.formData, document.querySelectorAll(SELECTOR)));
