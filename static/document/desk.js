// The desk goes from letter to letter without loading the page anew, and can be worked by keyboard alone.
import { chooseNamed } from "../base/picker.js";
import { focusFirstEmpty } from "./describing.js";

const MESSAGE = "main > .notice[role=status]";
const hasRoomBeside = matchMedia("(min-width: 56rem)");

/** The desk fills the window. On a phone the scan comes first, and the keyboard stays down. */
function arrive() {
  const form = document.querySelector("#desk form.describing");
  const notice = document.querySelector("#desk [autofocus]");
  const hasMessage = document.querySelector(MESSAGE);
  if (form && !hasMessage) document.getElementById("desk").scrollIntoView();
  if (!form) scrollTo(0, 0);
  if (notice) notice.focus();
  else if (form && hasRoomBeside.matches) focusFirstEmpty(form);
  else document.querySelector("#desk h1").focus({ preventScroll: true });
}

document.addEventListener("htmx:afterSettle", ({ target }) => {
  if (target.id !== "desk") return;
  for (const message of document.querySelectorAll(MESSAGE)) message.remove();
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
  const offersList = input.nextElementSibling.matches(":not([hidden], [aria-busy])");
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
