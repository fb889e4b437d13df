// Brightness and contrast of the viewer's picture. It changes only what this browser shows.

const PRESETS = { plain: { brightness: 0, contrast: 0 }, pencil: { brightness: 0, contrast: 52 } };
// How light old paper is. CSS spreads contrast around middle grey, which would bleach pencil along with the paper.
const PAPER = 0.86;
const MOST_CONTRAST = 5;

export function offerTones(viewer) {
  const panel = viewer.querySelector(".viewer-tones");
  const sliders = Object.fromEntries([...panel.querySelectorAll("[data-tone]")].map((slider) => [slider.dataset.tone, slider]));

  function apply() {
    const contrast = MOST_CONTRAST ** (sliders.contrast.value / 100);
    const keepsPaper = (0.5 + (PAPER - 0.5) / contrast) / PAPER;
    const brightness = keepsPaper * 2 ** (sliders.brightness.value / 70);
    viewer.style.setProperty("--tones", `brightness(${brightness}) contrast(${contrast})`);
  }

  viewer.querySelector("[data-tones]").addEventListener("click", ({ currentTarget }) => {
    panel.hidden = !panel.hidden;
    currentTarget.setAttribute("aria-expanded", !panel.hidden);
  });
  panel.addEventListener("input", apply);
  panel.addEventListener("click", ({ target }) => {
    const preset = PRESETS[target.dataset.preset];
    if (!preset) return;
    for (const [name, value] of Object.entries(preset)) sliders[name].value = value;
    apply();
  });
}
