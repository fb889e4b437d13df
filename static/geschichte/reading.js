// Reading a Lesereise: the arrow keys turn the page, and on the long page scrolling keeps the reader's place.
import { send } from "../base/http.js";

// Scrolling past a letter is not reading it.
const DWELL = 1500;

document.addEventListener("keydown", (event) => {
  const rel = { ArrowLeft: "prev", ArrowRight: "next" }[event.key];
  const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  if (!rel || modified || event.target.closest("input, .step-scans")) return;
  document.querySelector(`.step-nav [rel=${rel}]`)?.click();
});

const journey = document.querySelector("[data-place-url]");
if (journey) {
  const steps = [...journey.children];
  let timer;
  const arrive = (step) => {
    document.querySelector(".journey-progress").value = steps.indexOf(step) + 1;
    const body = new URLSearchParams({ item: step.dataset.item });
    clearTimeout(timer);
    // Merely opening the page must not move the bookmark back to the start.
    if (scrollY === 0) return;
    // A lost bookmark is not worth a notice.
    timer = setTimeout(() => send(journey.dataset.placeUrl, { body, keepalive: true }).catch(() => {}), DWELL);
  };
  const observer = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && arrive(entry.target)),
    { rootMargin: "-45% 0px -54% 0px" },
  );
  steps.forEach((step) => observer.observe(step));
}
