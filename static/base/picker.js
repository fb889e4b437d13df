// Turns a few typed letters into a ticked choice.
import { Suggestions } from "./suggestions.js";

const INPUT = ".picker [role=combobox]";
const lists = new WeakMap();

function choose(picker, { id, label, hint, picture }) {
  const chosen = picker.querySelector(".picker-chosen");
  const row = picker.querySelector("template").content.firstElementChild.cloneNode(true);
  const box = row.querySelector("input");
  box.value = id;
  row.querySelector("b").textContent = label;
  row.querySelector("small").textContent = hint;
  if (picture) box.after(Object.assign(new Image(), { className: "small-portrait", src: picture, alt: "" }));

  chosen.querySelector(`[value="${id}"]`)?.closest("label").remove();
  if (!("multiple" in picker.dataset)) chosen.replaceChildren();
  chosen.append(row);
  for (const offer of picker.querySelectorAll(".picker-matches, [data-create]")) offer.remove();
  picker.querySelector(INPUT).value = "";
  box.dispatchEvent(new Event("change", { bubbles: true }));
}

/** In place of what the picker has. */
export function chooseOnly(picker, options) {
  picker.querySelector(".picker-chosen").replaceChildren();
  for (const option of options) choose(picker, option);
  picker.dispatchEvent(new Event("change", { bubbles: true }));
}

function listOf(input) {
  const picker = input.closest(".picker");
  if (!lists.has(picker)) {
    const list = picker.querySelector(".suggestions");
    const options = { creation: document.getElementById(input.dataset.creates ?? "") };
    lists.set(picker, new Suggestions(input, list, picker.dataset.url, (option) => choose(picker, option), options));
  }
  return lists.get(picker);
}

/** Ticks what is typed in full. The server does the same with whatever is left in the field. */
export async function chooseNamed(input) {
  const typed = input.value;
  const option = typed.trim() && (await listOf(input).named(typed));
  if (!option || input.value !== typed) return;
  listOf(input).close();
  choose(input.closest(".picker"), option);
}

document.addEventListener("input", ({ target }) => {
  if (!target.matches?.(INPUT)) return;
  target.closest(".picker").querySelector("[data-create]")?.remove();
  listOf(target).search(target.value);
});

// Not on leaving by mouse: the new line would push a button away from under the pointer.
document.addEventListener("keydown", ({ target, key }) => key === "Tab" && target.matches?.(INPUT) && chooseNamed(target));

document.addEventListener("click", ({ target }) => {
  const button = target.closest?.(".picker [data-create]");
  if (!button) return;
  const input = button.closest(".picker").querySelector(INPUT);
  button.remove();
  input.focus();
  listOf(input).create(input.value);
});
