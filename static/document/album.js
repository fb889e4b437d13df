// Arrow keys and swipes in the album's full screen.
import "./faces.js";

/** In pixels. */
const SWIPE = 50;
const follow = (key) => document.querySelector(`#show [data-key="${key}"]`)?.click();
let start = null;

// Before the card of a name sees the key: Escape closes that first.
document.addEventListener(
  "keydown",
  ({ key, altKey, ctrlKey, metaKey }) => {
    const hasCard = document.querySelector("#person-card:not([hidden])");
    if (!(altKey || ctrlKey || metaKey || hasCard) && /^\w+$/.test(key)) follow(key);
  },
  { capture: true },
);

document.addEventListener("touchstart", ({ touches }) => {
  // Who has zoomed in wants to move about in the picture.
  start = touches.length === 1 && visualViewport.scale < 1.05 ? touches[0] : null;
});

document.addEventListener("touchend", ({ changedTouches: [end] }) => {
  if (!start) return;
  const [across, down] = [end.clientX - start.clientX, end.clientY - start.clientY];
  if (Math.abs(across) > Math.max(SWIPE, 2 * Math.abs(down))) follow(across < 0 ? "ArrowRight" : "ArrowLeft");
});
