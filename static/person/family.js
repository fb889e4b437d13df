// "Abbrechen" closes a relationship form in place, and gives the focus back to what opened it.
document.addEventListener("click", (event) => {
  const slot = event.target.closest(".slot [data-cancel]")?.closest(".slot");
  if (!slot) return;
  event.preventDefault();
  slot.replaceChildren();
  document.querySelector(`[hx-target="#${slot.id}"]`).focus();
});
