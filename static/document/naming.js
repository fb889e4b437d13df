// One face at a time (document/photos/naming.html).
import { Frame } from "../base/frame.js";

const form = document.getElementById("naming");
const name = form.elements.person_id_q;
// On a phone the keyboard would cover the picture.
const hasKeys = matchMedia("(pointer: fine)").matches;
const isNew = "new" in form.dataset;
const onDrawn = ({ pointerType }) => pointerType === "mouse" && name.focus({ preventScroll: true });
const frame = new Frame(document.querySelector(".framing"), form, { drawable: isNew, onDrawn });

/** A new frame is drawn first, and named then. What has been typed is never hidden. */
function showStep() {
  const isBegun = Boolean(frame.box || name.value || form.querySelector(".picker-chosen :checked"));
  form.querySelector("[data-with-frame]").hidden = !isBegun;
  for (const part of form.querySelectorAll("[data-without-frame]")) part.hidden = Boolean(frame.box);
}

form.addEventListener("input", showStep);
form.querySelector("[data-place]")?.addEventListener("click", () => {
  frame.place(50, 50);
  frame.focus();
});
form.querySelector("[data-type]")?.addEventListener("click", ({ currentTarget }) => {
  name.value = currentTarget.dataset.type;
  name.focus();
  name.dispatchEvent(new Event("input", { bubbles: true }));
});

showStep();
if (hasKeys && !isNew && !form.querySelector("[autofocus]")) name.focus({ preventScroll: true });
