// Ticks every document on the page, for bulk tagging.
document.querySelector("[data-tick-all]")?.addEventListener("change", ({ target }) => {
  for (const box of document.querySelectorAll(".letter-tick input")) box.checked = target.checked;
});
