import { Viewer } from "./viewer.js";

const viewer = new Viewer(document.querySelector(".viewer"));

document.querySelector(".letter-sheet")?.addEventListener("click", ({ target }) => {
  const passage = target.closest(".passage[data-region]");
  if (!passage || target.closest("a")) return;
  viewer.show(passage);
  // On a phone the scan stands above the text.
  if (target.closest(".locate")) viewer.stage.scrollIntoView({ block: "nearest" });
});

// Coming from a search: the scan turns to the word's page, and has just moved the text by taking its shape.
const found = document.getElementById("fundstelle");
const passage = found?.closest(".passage[data-region]");
if (passage) viewer.show(passage);
if (performance.getEntriesByType("navigation")[0]?.type === "navigate") found?.scrollIntoView();
