// The desk goes from letter to letter without loading the page anew, and can be worked by keyboard alone.
import { chooseNamed } from "../base/picker.js";
import { focusFirstEmpty } from "./describing.js";

const hasRoomBeside = matchMedia("(min-width: 56rem)");

/** On a phone the scan comes first, and the keyboard stays down. */
function arrive() {
  const form = document.querySelector("#desk form.describing");
  const notice = document.querySelector("#desk [autofocus]");
  if (notice) notice.focus();
  else if (form && hasRoomBeside.matches) focusFirstEmpty(form);
  else document.querySelector("#desk h1").focus({ preventScroll: true });
}

document.addEventListener("htmx:afterSettle", ({ target }) => {
  if (target.id !== "desk") return;
  for (const message of document.querySelectorAll("main > .notice[role=status]")) message.remove();
  const head = target.getBoundingClientRect().top;
  if (head < 0) scrollBy(0, head);
  arrive();
});

// Enter ends a name and leads to the next field. Only further down does it save.
document.addEventListener("keydown", async (event) => {
  const { target: input, key } = event;
  if (key !== "Enter" || !input.matches("#desk input")) return;
  if (event.repeat) return event.preventDefault();
  if (!input.matches(".picker [role=combobox]")) return;
  const wasPicked = event.defaultPrevented;
  event.preventDefault();
  if (!wasPicked && input.value.trim()) chooseNamed(input);
  const fields = [...input.form.querySelectorAll(".main-fields input[type=text]")].filter((field) => !field.closest("details"));
  const offersList = input.getAttribute("aria-expanded") === "true";
  if (!offersList) fields[fields.indexOf(input) + 1].focus();
});

document.addEventListener("keydown", (event) => {
  // On some keyboards Alt makes letters such as ß and å, which a name may need.
  const typesLetter = /^\p{L}$/u.test(event.key) && !/^[a-z]$/i.test(event.key);
  if (!event.altKey || event.ctrlKey || typesLetter || !event.code.startsWith("Key")) return;
  const control = document.querySelector(`#desk [aria-keyshortcuts="Alt+${event.code.at(-1)}"]`);
  if (!control) return;
  event.preventDefault();
  if (!event.repeat) control.click();
});

arrive();
