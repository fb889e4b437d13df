// Every form keeps a draft while it is typed in, and offers it again until the server has saved it.
import { Draft, actionOf, drop, dropOldDrafts, stored } from "./draft.js";

const SENT = "sent form";
const notice = document.getElementById("draft-notice");
const drafts = new WeakMap();
const here = () => location.origin + location.pathname + location.search;
const [arrival] = performance.getEntriesByType("navigation");
const savesItself = (form) => form.querySelector("[data-autosave]");

function worthKeeping(form) {
  // A form that saves itself looks after its own draft, and passwords are never kept.
  const isTypedIn = form.querySelector("textarea, [type=text]:not([readonly])");
  return form.getAttribute("method") === "post" && isTypedIn && !savesItself(form) && !form.querySelector("[type=password]");
}

function watch(form) {
  if (drafts.has(form) || !worthKeeping(form)) return;
  const draft = new Draft(form);
  drafts.set(form, draft);
  if (!draft.recover()) return;
  const line = notice.content.firstElementChild.cloneNode(true);
  line.querySelector("button").addEventListener("click", () => {
    draft.discard();
    line.remove();
    form.querySelector("textarea, [type=text]").focus();
  });
  form.prepend(line);
}

function keep({ target }) {
  const draft = drafts.get(target.closest?.("form"));
  draft?.keep();
}

/** A form that is sent again after a login has the same action as the one that was typed in. */
function noteSending({ target: form, defaultPrevented }) {
  if (defaultPrevented) return;
  const draft = drafts.get(form);
  draft?.keep();
  const earlier = stored(() => JSON.parse(sessionStorage.getItem(SENT)));
  const sent = draft ? { ...draft.receipt, action: actionOf(form) } : earlier;
  if (sent?.action === actionOf(form)) stored(() => sessionStorage.setItem(SENT, JSON.stringify({ ...sent, from: here() })));
}

/** The server answers a form that it has saved with a redirect, and only that. */
function dropWhatWasSaved() {
  const sent = stored(() => JSON.parse(sessionStorage.getItem(SENT)));
  if (!sent) return;
  const wasRedirected = arrival?.redirectCount > 0;
  if (wasRedirected && document.referrer === sent.from) drop(sent);
  expectNoAnswer();
}

/** The next page is not the answer to a form, even if it comes by a redirect. */
function expectNoAnswer() {
  const sent = stored(() => JSON.parse(sessionStorage.getItem(SENT)));
  if (sent) stored(() => sessionStorage.setItem(SENT, JSON.stringify({ ...sent, from: null })));
}

/** Firefox refills a form before any script runs, which would pass for what the server has. */
function undoRefilling() {
  if (!["reload", "back_forward"].includes(arrival?.type)) return;
  for (const form of document.forms) if (worthKeeping(form) || savesItself(form)) form.reset();
}

function dropWhatHtmxSaved({ detail: { elt, xhr, requestConfig } }) {
  const draft = drafts.get(elt.closest("form"));
  const wasSaved = requestConfig.verb === "post" && xhr.status < 300 && !xhr.responseText.includes("data-came-back");
  if (draft && wasSaved && elt.matches("form, [type=submit]")) draft.savedAs(draft.snapshot());
}

if (notice) {
  dropWhatWasSaved();
  dropOldDrafts();
  undoRefilling();
  const watchAll = () => [...document.forms].forEach(watch);
  // The admin's pickers speak through its jQuery.
  const adminQuery = window.django?.jQuery;
  adminQuery?.(document).on("change", keep);
  document.addEventListener("restored", ({ target }) => adminQuery?.(target).trigger("change.select2"));
  watchAll();
  document.addEventListener("htmx:load", watchAll);
  document.addEventListener("input", keep);
  document.addEventListener("change", keep);
  document.addEventListener("submit", noteSending);
  document.addEventListener("click", ({ target }) => target.closest("a[href]") && expectNoAnswer());
  addEventListener("pageshow", expectNoAnswer);
  document.addEventListener("htmx:beforeOnLoad", dropWhatHtmxSaved);
}
