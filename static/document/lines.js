// Line mode: Enter ticks a line and goes to the next, and uncertain words offer their other readings.
import { Autosave } from "../base/autosave.js";
import "../person/mentions.js";
import { saveBeforeLeaving } from "./leaving.js";
import { restoreLines } from "./line_rows.js";

const form = document.getElementById("lines");
const field = (line) => line.querySelector("textarea");
const tick = (line) => line.querySelector("[type=checkbox]");
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

/** The line's words and spaces, each with where it begins, and its other readings while it is in doubt. */
function pieces(line) {
  const doubts = new Map(tick(line)?.checked ? [] : JSON.parse(line.dataset.doubts));
  return [...field(line).value.matchAll(/\S+|\s+/g)].map(({ 0: text, index }) => ({ text, index, others: doubts.get(text) }));
}

function replace(line, { text, index }, other) {
  field(line).focus();
  field(line).setSelectionRange(index, index + text.length);
  // Unlike `setRangeText`, this can be undone with Ctrl+Z.
  document.execCommand("insertText", false, other);
}

function offer(line, piece) {
  const row = element("p", { textContent: form.dataset.instead.replace("{word}", () => piece.text) });
  for (const other of piece.others) {
    const button = element("button", { type: "button", textContent: other });
    button.addEventListener("click", () => replace(line, piece, other));
    row.append(button);
  }
  return row;
}

function mark(line) {
  const parts = pieces(line);
  line.querySelector(".line-marks").replaceChildren(...parts.map(({ text, others }) => (others ? element("mark", { textContent: text }) : text)));
  line.querySelector(".line-readings").replaceChildren(...parts.filter(({ others }) => others?.length).map((piece) => offer(line, piece)));
}

function count() {
  const ticks = lines.map(tick).filter(Boolean);
  const label = document.getElementById("lines-done");
  label.textContent = label.dataset.words.replace("{done}", ticks.filter((box) => box.checked).length).replace("{total}", ticks.length);
}

function enter(line) {
  if (!line) return form.querySelector("[type=submit]").focus();
  field(line).focus({ preventScroll: true });
  line.scrollIntoView({ block: "center" });
}

const autosave = new Autosave(form, { restore: (data, names) => restoreLines(form, data, names) });
const lines = [...form.querySelectorAll(".line:not([hidden])")];
for (const line of lines) {
  const marks = element("div", { className: "line-marks" });
  marks.setAttribute("aria-hidden", "true");
  line.querySelector(".line-field").append(marks);
  mark(line);
}
count();

form.addEventListener("input", ({ target }) => {
  const line = target.closest(".line");
  if (line) mark(line);
  count();
});

form.addEventListener("focusin", ({ target }) => {
  const line = target.closest(".line");
  if (!line || line.matches(".current")) return;
  // The readings move to this line, and what is under the pointer must stay where it is.
  const top = line.getBoundingClientRect().top;
  form.querySelector(".current")?.classList.remove("current");
  line.classList.add("current");
  scrollBy(0, line.getBoundingClientRect().top - top);
});

form.addEventListener("keydown", (event) => {
  const line = event.target.closest(".line");
  // The list of persons has used the key already.
  if (event.key !== "Enter" || !line || event.target.matches("button") || event.defaultPrevented || event.isComposing) return;
  event.preventDefault();
  if (event.shiftKey) return enter(lines[lines.indexOf(line) - 1] ?? line);
  if (tick(line)) tick(line).checked = true;
  line.dispatchEvent(new Event("input", { bubbles: true }));
  enter(lines[lines.indexOf(line) + 1]);
});

// On a phone the picture is wider than the screen, and follows the word that is being corrected.
document.addEventListener("selectionchange", () => {
  const typing = document.activeElement;
  const picture = typing.matches("textarea") && typing.closest(".line")?.querySelector(".line-picture");
  if (picture && typing.value) picture.scrollLeft = (typing.selectionStart / typing.value.length) * picture.scrollWidth - picture.clientWidth / 2;
});

saveBeforeLeaving(autosave);
