// The document form beside its scan: buttons that fill fields (document/views/fills.py), and the viewer.
import { chooseOnly } from "../base/picker.js";
import { Viewer } from "./viewer.js";

/** What a button has last put into a field. A button may take that away again, but nothing typed. */
const filled = new WeakMap();
const valuesOf = (button) => Object.entries(JSON.parse(button.dataset.fill));

function fill(form, name, value) {
  const picker = form.querySelector(`.picker[data-name="${name}"]`);
  if (Array.isArray(value)) return chooseOnly(picker, value);
  const input = picker?.querySelector("[role=combobox]") ?? form.elements[name];
  if (!value && input.value !== filled.get(input)) return;
  input.value = value;
  filled.set(input, value);
  // A name that is not in the archive opens the list, from which the person can be created.
  if (picker && value) input.focus();
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** A picker holds the persons of all its suggestions that are pressed. */
function press(button, pressed) {
  const { form } = button;
  const [[name, value]] = valuesOf(button);
  button.setAttribute("aria-pressed", pressed);
  if (!Array.isArray(value)) return fill(form, name, pressed ? value : "");
  const taken = [...form.querySelectorAll("[data-fill][aria-pressed=true]")].flatMap(valuesOf);
  fill(form, name, taken.flatMap(([field, persons]) => (field === name && Array.isArray(persons) ? persons : [])));
}

export function focusFirstEmpty(form) {
  const isEmpty = (input) => !input.value && !input.closest(".picker")?.querySelector(".picker-chosen :checked");
  const main = [...form.querySelectorAll(".main-fields input[type=text]")].filter((input) => !input.closest("details"));
  (main.find(isEmpty) ?? form.elements.date).focus({ preventScroll: true });
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-fill], [data-take-all]");
  if (!button) return;
  const { form } = button;
  if (button.matches("[aria-pressed]")) return press(button, button.getAttribute("aria-pressed") !== "true");
  if (button.matches("[data-take-all]")) form.querySelectorAll("[data-clear]").forEach((one) => press(one, true));
  else for (const [name, value] of valuesOf(button)) fill(form, name, value);
  focusFirstEmpty(form);
  document.activeElement.scrollIntoView({ block: "nearest" });
});

const viewers = new WeakSet();

function showScans() {
  for (const scan of document.querySelectorAll(".viewer:has(.viewer-stage)")) {
    if (!viewers.has(scan)) new Viewer(scan);
    viewers.add(scan);
  }
}

showScans();
document.addEventListener("htmx:load", showScans);
