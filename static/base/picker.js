// Turns a few typed letters into a ticked choice.
import { Suggestions } from "./suggestions.js";

const lists = new WeakMap();

function choose(picker, { id, label, hint }) {
  const chosen = picker.querySelector(".picker-chosen");
  const row = picker.querySelector("template").content.firstElementChild.cloneNode(true);
  const box = row.querySelector("input");
  box.value = id;
  row.querySelector("b").textContent = label;
  row.querySelector("small").textContent = hint;

  chosen.querySelector(`[value="${id}"]`)?.closest("label").remove();
  if (!("multiple" in picker.dataset)) chosen.replaceChildren();
  chosen.append(row);
  picker.querySelector(".picker-matches")?.remove();
  picker.querySelector("[role=combobox]").value = "";
  box.dispatchEvent(new Event("change", { bubbles: true }));
}

document.addEventListener("input", ({ target }) => {
  if (!target.matches?.(".picker [role=combobox]")) return;
  const picker = target.closest(".picker");
  if (!lists.has(picker)) {
    const list = picker.querySelector(".suggestions");
    lists.set(picker, new Suggestions(target, list, picker.dataset.url, (option) => choose(picker, option)));
  }
  lists.get(picker).search(target.value);
});
