import { Viewer } from "./viewer.js";

const viewer = new Viewer(document.querySelector(".viewer"));

document.querySelector(".letter-sheet")?.addEventListener("click", ({ target }) => {
  const passage = target.closest(".passage[data-region]");
  if (!passage || target.closest("a")) return;
  viewer.show(passage);
  // On a phone the scan stands above the text.
  if (target.closest(".locate")) viewer.stage.scrollIntoView({ block: "nearest" });
});
