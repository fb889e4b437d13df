// An ordinary form is sent once, and not into the void.
import { showFailure } from "./http.js";

let last = null;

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
});

addEventListener("pageshow", () => (last = null));
