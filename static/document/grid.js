// Ticks thumbnails: all at once, or with Shift a whole run. It keeps the count beside the form.

const form = document.querySelector("form.light-table");
const every = [...form.querySelectorAll("[name=document_ids]")];
const boxes = every.filter((box) => box.closest(".tiles"));
const count = form.querySelector("[data-count]");
let last = null;

function showCount() {
  count.textContent = count.dataset.count.replace("{n}", every.filter((box) => box.checked).length);
  form.querySelector("[data-elsewhere]")?.toggleAttribute("hidden", !form.querySelector("[hidden] > [name=document_ids]:checked"));
}

function tick(some, checked) {
  for (const box of some) box.checked = checked;
  form.dispatchEvent(new Event("change", { bubbles: true }));
}

form.addEventListener("click", ({ target, shiftKey }) => {
  if (target.matches("[data-tick=all]")) return tick(boxes, true);
  if (target.matches("[data-tick=none]")) return tick(every, false);
  const index = boxes.indexOf(target);
  if (index < 0) return;
  if (shiftKey && last !== null) tick(boxes.slice(Math.min(last, index), Math.max(last, index) + 1), target.checked);
  last = index;
});
form.addEventListener("change", showCount);
form.addEventListener("restored", showCount);
showCount();
