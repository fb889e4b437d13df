// Ordinary forms are sent once, and what was typed outlives a save that never arrived.
import { showFailure } from "./http.js";

const KEY = "unsent form";
const here = () => location.origin + location.pathname + location.search;
const controls = (form) => [...form.elements].filter((one) => one.name && one.name !== "csrfmiddlewaretoken");
const pickers = (form) => [...form.querySelectorAll(".picker-chosen")];
let last = null;

function worthKeeping(form) {
  // Editors keep a copy of their own, and passwords are never kept.
  return form.querySelector("textarea, [type=text]") && !form.querySelector("[data-autosave], [type=password]");
}

function keep(form) {
  const typed = controls(form).map((one) => [one.name, one.type === "file" ? "" : one.value, one.checked]);
  const chosen = pickers(form).map((picker) => picker.innerHTML);
  sessionStorage.setItem(KEY, JSON.stringify({ page: here(), form: [...document.forms].indexOf(form), typed, chosen }));
}

function bringBack(kept) {
  const form = document.forms[kept.form];
  if (!form || pickers(form).length !== kept.chosen.length) return;
  pickers(form).forEach((picker, index) => (picker.innerHTML = kept.chosen[index]));
  for (const control of controls(form)) {
    const index = kept.typed.findIndex(([name]) => name === control.name);
    if (index < 0 || control.type === "file") continue;
    const [[, value, checked]] = kept.typed.splice(index, 1);
    if (["checkbox", "radio"].includes(control.type)) control.checked = checked;
    else control.value = value;
  }
  showFailure(null, document.getElementById("failure").dataset.restored);
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  if (!navigator.onLine) {
    event.preventDefault();
    return showFailure(0);
  }
  const sent = form.action + new URLSearchParams(new FormData(form, event.submitter));
  if (last?.sent === sent && event.timeStamp - last.at < 10_000) return event.preventDefault();
  last = { sent, at: event.timeStamp };
  if (worthKeeping(form)) keep(form);
});

addEventListener("pageshow", ({ persisted }) => {
  last = null;
  const kept = JSON.parse(sessionStorage.getItem(KEY));
  if (!kept || persisted || document.querySelector("[data-crashed]")) return;
  // Only the server's answer to the form is a fresh page that comes from the form's own.
  const answered = document.referrer === kept.page && performance.getEntriesByType("navigation")[0]?.type !== "back_forward";
  if (!answered && kept.page !== here()) return;
  sessionStorage.removeItem(KEY);
  if (!answered) bringBack(kept);
});
