// Ticks thumbnails: all at once, or with Shift a whole run. It keeps the count beside the form.
import "./places.js";

const form = document.querySelector("form.light-table");
const boxes = [...form.querySelectorAll("[name=document_ids]")];
const count = form.querySelector("[data-count]");
let last = null;

function showCount() {
  count.textContent = count.dataset.count.replace("{n}", boxes.filter((box) => box.checked).length);
}

function tick(some, checked) {
  for (const box of some) box.checked = checked;
  form.dispatchEvent(new Event("change", { bubbles: true }));
}

form.addEventListener("click", ({ target, shiftKey }) => {
  if (target.matches("[data-tick]")) return tick(boxes, target.dataset.tick === "all");
  const index = boxes.indexOf(target);
  if (index < 0) return;
  if (shiftKey && last !== null) tick(boxes.slice(Math.min(last, index), Math.max(last, index) + 1), target.checked);
  last = index;
});
form.addEventListener("change", showCount);
form.addEventListener("restored", showCount);
showCount();
