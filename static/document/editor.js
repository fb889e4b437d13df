// The transcription editor: a field for each block of text, beside the scan.
import { Autosave } from "../base/autosave.js";
import { showText, startMention, storedText, toStored } from "../person/mentions.js";
import { saveBeforeLeaving } from "./leaving.js";
import { RegionChooser } from "./region-chooser.js";
import { Viewer } from "./viewer.js";

const form = document.getElementById("transcription");
const list = form.querySelector(".passages");
const viewer = document.querySelector(".viewer-stage") && new Viewer(document.querySelector(".viewer"));
const chooser = viewer && new RegionChooser(viewer);

const field = (passage) => passage.querySelector("textarea");
const regionField = (passage) => passage.querySelector("[name=region]");
const current = () => list.querySelector(".current") ?? list.firstElementChild;

function fit(passage) {
  const textarea = field(passage);
  // The passage keeps its height meanwhile, or the page would jump.
  passage.style.minHeight = `${passage.offsetHeight}px`;
  textarea.style.height = "0";
  textarea.style.height = `${textarea.scrollHeight + 2}px`;
  passage.style.minHeight = "";
}

function setRegion(passage, region) {
  regionField(passage).value = region;
  if (region) passage.dataset.region = region;
  else delete passage.dataset.region;
}

function addPassage(after, text = "", region = "") {
  const passage = document.importNode(form.querySelector("template").content.firstElementChild, true);
  list.insertBefore(passage, after?.nextSibling ?? null);
  showText(field(passage), text);
  setRegion(passage, region);
  fit(passage);
  return passage;
}

function restore(data) {
  list.replaceChildren();
  const regions = data.getAll("region");
  data.getAll("text").forEach((text, index) => addPassage(null, text, regions[index]));
}

const actions = {
  async mark(passage) {
    const region = await chooser.choose(regionField(passage).value);
    if (region !== null) setRegion(passage, region);
    return passage;
  },
  split(passage) {
    const { value, selectionStart } = field(passage);
    showText(field(passage), value.slice(0, selectionStart).trimEnd());
    fit(passage);
    return addPassage(passage, toStored(value.slice(selectionStart).trimStart()));
  },
  join(passage) {
    const before = passage.previousElementSibling;
    showText(field(before), [before, passage].map((part) => storedText(field(part))).filter(Boolean).join("\n\n"));
    setRegion(before, regionField(before).value || regionField(passage).value);
    passage.remove();
    fit(before);
    return before;
  },
};

for (const passage of list.children) setRegion(passage, regionField(passage).value);
const autosave = new Autosave(form, { restore });
current().classList.add("current");

const fitAll = () => [...list.children].forEach(fit);
fitAll();
document.fonts.ready.then(fitAll);
addEventListener("resize", fitAll);
list.addEventListener("input", ({ target }) => fit(target.closest(".passage")));

list.addEventListener("focusin", ({ target }) => {
  const passage = target.closest(".passage");
  // The tools move to this passage, and the text under the pointer must stay where it is.
  const top = passage.getBoundingClientRect().top;
  current().classList.remove("current");
  passage.classList.add("current");
  scrollBy(0, passage.getBoundingClientRect().top - top);
  if (!viewer?.chooser) viewer?.show(passage);
});

/** Makes "[note: the selected words]". With none selected, the cursor waits inside. */
function encloseSelection(textarea, note) {
  const selected = textarea.value.slice(textarea.selectionStart, textarea.selectionEnd);
  const words = selected.trim();
  textarea.focus();
  // A double click may take the space after a word along.
  const start = textarea.selectionStart + selected.indexOf(words);
  textarea.setSelectionRange(start, start + words.length);
  document.execCommand("insertText", false, `[${note}: ${words}]`);
  if (!words) textarea.selectionEnd -= 1;
}

form.addEventListener("click", async ({ target }) => {
  const { act, insert, note, mention, add } = target.dataset;
  const textarea = field(current());
  if (mention !== undefined) startMention(textarea);
  if (add !== undefined) field(addPassage(null)).focus();
  if (insert) {
    textarea.focus();
    textarea.selectionStart = textarea.selectionEnd;
    // Unlike `setRangeText`, this can be undone with Ctrl+Z.
    document.execCommand("insertText", false, insert);
  }
  if (note) encloseSelection(textarea, note);
  if (act) {
    const passage = await actions[act](target.closest(".passage"));
    autosave.changed();
    viewer?.drawRegions();
    field(passage).focus();
  }
});

saveBeforeLeaving(autosave);
