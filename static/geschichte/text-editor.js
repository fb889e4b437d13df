// Buttons that write the text format for the writer, and a preview of the result.
import { send } from "../base/http.js";
import { startMention, storedText } from "../person/mentions.js";

const LINE_MARK = /^(#{1,6} |> |- )/;
const dialog = document.getElementById("pictures");
let wantsPicture = null;

dialog?.addEventListener("click", ({ target }) => {
  const choice = target.closest("[data-page]");
  if (!choice) return;
  dialog.close();
  wantsPicture.insertPicture(choice.dataset);
});

export class TextEditor {
  #timer;
  #request;

  constructor(element) {
    this.url = element.dataset.previewUrl;
    this.field = element.querySelector("textarea");
    this.pane = element.querySelector(".text-preview");
    const tools = element.querySelector(".text-tools");
    this.sample = tools.dataset.sample;
    tools.addEventListener("click", ({ target }) => target.closest("button") && this.#use(target.closest("button")));
    this.field.addEventListener("focus", () => element.classList.add("in-use"));
    this.field.addEventListener("input", () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.preview(), 350);
    });
    this.field.addEventListener("scroll", () => {
      const share = this.field.scrollTop / (this.field.scrollHeight - this.field.clientHeight);
      this.pane.scrollTop = share * (this.pane.scrollHeight - this.pane.clientHeight);
    });
    this.field.addEventListener("keydown", (event) => {
      const mark = (event.ctrlKey || event.metaKey) && !event.altKey && { b: "**", i: "*" }[event.key];
      if (!mark) return;
      event.preventDefault();
      this.#wrap(mark);
    });
    this.pane.tabIndex = 0;
  }

  async preview() {
    if (this.pane.hidden) return;
    this.#request?.abort();
    this.#request = new AbortController();
    const body = new FormData();
    body.set("text", storedText(this.field));
    // Saving reports a lost connection; the preview just stays as it was.
    const html = await send(this.url, { body, signal: this.#request.signal })
      .then((response) => (response.ok ? response.text() : null))
      .catch(() => null);
    if (html !== null) this.pane.querySelector(".prose").innerHTML = html;
  }

  insertPicture({ page, caption }) {
    const { value, selectionEnd } = this.field;
    const at = this.#lineEnd(selectionEnd);
    const words = caption.replace(/[\\[\]*_]/g, "\\$&");
    const gap = at === 0 ? "" : value[at - 1] === "\n" ? "\n" : "\n\n";
    this.#replace(at, at, `${gap}![${words}](bild:${page})\n`);
  }

  #use(button) {
    const { wrap, line, tool } = button.dataset;
    if (wrap) this.#wrap(wrap);
    if (line) this.#markLines(line);
    if (tool === "person") startMention(this.field);
    if (tool === "picture") {
      wantsPicture = this;
      dialog.showModal();
      dialog.querySelector("input").dispatchEvent(new Event("opened"));
    }
    if (tool === "preview") {
      this.pane.hidden = !this.pane.hidden;
      button.setAttribute("aria-pressed", !this.pane.hidden);
      this.preview();
    }
  }

  /** Pressing the button again takes the marks away. */
  #wrap(mark) {
    let { value, selectionStart: start, selectionEnd: end } = this.field;
    if (start === end) {
      start -= value.slice(0, start).match(/[\p{L}\p{N}]*$/u)[0].length;
      end += value.slice(end).match(/^[\p{L}\p{N}]*/u)[0].length;
    }
    // A double click takes the following space along, and marks beside a space mean nothing.
    while (start < end && /[\s*]/.test(value[start])) start++;
    while (start < end && /[\s*]/.test(value[end - 1])) end--;
    const words = value.slice(start, end) || this.sample;
    const stars = Math.min(value.slice(0, start).match(/\*{0,3}$/)[0].length, value.slice(end).match(/^\*{0,3}/)[0].length);
    const size = mark.length;
    if (stars === size || stars === 3) {
      this.#replace(start - size, end + size, words.replaceAll(`${mark}\n`, "\n").replaceAll(`\n${mark}`, "\n"));
      this.field.selectionStart = start - size;
    } else {
      const marked = words.replace(/[ \t]*(\n\s*\n)[ \t]*/g, `${mark}$1${mark}`);
      this.#replace(start, end, mark + marked + mark);
      this.field.setSelectionRange(start + size, start + size + marked.length);
    }
  }

  #markLines(mark) {
    const { value, selectionStart, selectionEnd } = this.field;
    const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
    const end = this.#lineEnd(selectionEnd > selectionStart ? selectionEnd - 1 : selectionEnd);
    const lines = value.slice(start, end).split("\n");
    const written = lines.filter((line) => line.trim());
    const undo = written.length > 0 && written.every((line) => line.startsWith(mark));
    const marked = lines.map((line) => (written.length && !line.trim() ? line : (undo ? "" : mark) + line.replace(LINE_MARK, "")));
    // Without an empty line, the next paragraph would be drawn into the quotation or the list.
    const next = value.slice(end + 1, this.#lineEnd(end + 1));
    const gap = !undo && next.trim() && !next.startsWith(mark) ? "\n" : "";
    const text = marked.join("\n");
    this.#replace(start, end, text + gap);
    this.field.setSelectionRange(start + text.length, start + text.length);
  }

  #lineEnd(from) {
    const end = this.field.value.indexOf("\n", from);
    return end < 0 ? this.field.value.length : end;
  }

  #replace(start, end, text) {
    this.field.focus();
    this.field.setSelectionRange(start, end);
    // Unlike setRangeText, this can be undone with Ctrl+Z.
    document.execCommand(text ? "insertText" : "delete", false, text);
  }
}
