// "Abbrechen" closes a relationship form in place, and gives the focus back to what opened it.
document.addEventListener("click", (event) => {
  const slot = event.target.closest(".slot [data-cancel]")?.closest(".slot");
  if (!slot) return;
  event.preventDefault();
  slot.replaceChildren();
  // "Mutter hinzufügen" may have stepped back meanwhile.
  const opener = document.querySelector(`[hx-target="#${slot.id}"]`) ?? slot.parentElement.querySelector("a");
  opener.focus();
});

// A second click on "Kind hinzufügen" leads to the open form, and does not empty it.
document.addEventListener("htmx:beforeRequest", (event) => {
  const { elt, target } = event.detail;
  if (!target.matches(".slot") || target.contains(elt) || !target.querySelector("form")) return;
  event.preventDefault();
  target.querySelector("input:not([type=hidden]), select, button").focus();
});

document.addEventListener("htmx:afterSettle", ({ target }) => {
  if (!target.matches(".slot") || target.querySelector("[role=alert]")) return;
  target.scrollIntoView({ block: target.offsetHeight > innerHeight ? "start" : "nearest" });
});

// The question that follows the second parent arrives with the whole section.
document.addEventListener("htmx:afterSettle", ({ target }) => {
  if (target.id === "family") target.querySelector("[data-asked]")?.scrollIntoView({ block: "nearest" });
});

// The weddings also stand among the Lebensdaten.
document.addEventListener("htmx:afterSettle", ({ target }) => {
  const life = document.querySelector("#life:has(.entries)");
  if (target.id === "family" && life) htmx.ajax("GET", life.dataset.address, { source: life, target: life, swap: "outerHTML" });
});

// An engagement proposes the only partner there is, and what nobody can share takes the partner away again.
document.addEventListener("change", ({ target }) => {
  const partner = target.matches(".life-form [name=type]") && target.form.elements.relationship_id;
  if (!partner) return;
  const { shared } = target.selectedOptions[0].dataset;
  if (!shared) partner.value = "";
  if (shared === "always" && partner.length === 2) partner.selectedIndex = 1;
});
