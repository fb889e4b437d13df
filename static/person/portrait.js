// Shows the chosen file, or else the present portrait, with a frame of four to five.
import { Frame } from "../base/frame.js";

const form = document.querySelector(".portrait-form");
const image = form.querySelector(".framing img");
const frame = new Frame(form.querySelector(".framing"), form, { ratio: 4 / 5 });

function show(isShown) {
  form.querySelector("[data-cropping]").hidden = !isShown;
  form.querySelector("[data-unshown]").hidden = isShown;
  if (isShown) frame.place(50, 50, 100);
}

form.elements.portrait.addEventListener("change", ({ target: { files } }) => {
  frame.box = null;
  if (files.length) image.src = URL.createObjectURL(files[0]);
});
image.addEventListener("load", () => show(true));
image.addEventListener("error", () => show(false));
if (image.naturalWidth && !frame.box) show(true);
