// Offers the archive's places under a field for one. Any other place may be typed.
import { Suggestions } from "../base/suggestions.js";

const lists = new WeakMap();

document.addEventListener("input", ({ target: input, isTrusted }) => {
  if (!isTrusted || !input.matches?.("[data-places]")) return;
  if (!lists.has(input)) {
    const take = ({ label }) => {
      input.value = label;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    };
    lists.set(input, new Suggestions(input, input.nextElementSibling, input.dataset.places, take, { preselect: false }));
  }
  lists.get(input).search(input.value);
});
