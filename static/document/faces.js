// A frame and its name in the line below light up together. The first tap shows a name, the second follows it.
let lit = null;
let wasLit = false;

function light(element) {
  lit = element?.closest?.("[data-face]")?.dataset.face ?? null;
  for (const part of document.querySelectorAll("[data-face]")) part.classList.toggle("lit", part.dataset.face === lit);
}

document.addEventListener("pointerover", ({ target, pointerType }) => pointerType !== "touch" && light(target));
document.addEventListener("focusin", ({ target }) => light(target));
document.addEventListener("pointerdown", ({ target }) => {
  const before = lit;
  light(target);
  wasLit = before === lit;
});
document.addEventListener("click", (event) => {
  if (event.target.closest(".faces a") && !wasLit) event.preventDefault();
});
