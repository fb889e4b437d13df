// The editor's page: forms save themselves, and nothing leaves the page before they have.
import { Autosave } from "../base/autosave.js";
import { StationOrder } from "./station-order.js";
import { TextEditor } from "./text-editor.js";

const editors = [...document.querySelectorAll(".text-editor")].map((element) => new TextEditor(element));
const savers = [...document.querySelectorAll("form[data-saves-itself]")].map((form) => new Autosave(form));
editors.forEach((editor) => editor.preview());

const list = document.querySelector("[data-reorder-url]");
const order = list && new StationOrder(list);

const pending = () => order?.unsaved || savers.some((saver) => saver.unsaved);

async function saveAll() {
  await order?.saved();
  const results = await Promise.all(savers.map((saver) => saver.save()));
  savers[results.indexOf(false)]?.box.scrollIntoView({ block: "center" });
  return results.every(Boolean);
}

async function holdBack(event) {
  const { target: form, submitter } = event;
  const savesItself = "savesItself" in form.dataset;
  if ("move" in form.dataset || form.method !== "post" || !(savesItself || pending())) return;
  event.preventDefault();
  if ((await saveAll()) && !savesItself) setTimeout(() => form.requestSubmit(submitter));
}

// Ahead of base/sending.js, which would count the form as sent and take the real sending for a double click.
document.addEventListener("submit", holdBack, { capture: true });

document.addEventListener("click", async (event) => {
  const link = event.target.closest("main a[href]:not([target])");
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || !pending()) return;
  event.preventDefault();
  await saveAll();
  // If a save failed, the browser now asks before it leaves.
  location.assign(link.href);
});
