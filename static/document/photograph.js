// Page after page from the camera (document/scans/photograph.html). A photo is first kept on the device, then
// sent, and forgotten only when the archive has said that it has it.
import { send } from "../base/http.js";
import { forget, keep, keptFor } from "./outbox.js";

const RETRY_MS = 5000;
const PATIENCE_MS = 180_000;
// After so long a break, the next photo begins a new letter.
const BREAK_MS = 60 * 60 * 1000;

const form = document.getElementById("camera");
const words = form.dataset;
const find = (selector) => form.querySelector(selector);
const STATE = `camera ${words.user}`;

/** `letter` is the one being photographed. `homes` has the address of each letter's document. */
const state = { letter: null, homes: {}, ...remembered() };
/** `{ photo, row, isSafe }` for each photo that is still to be sent. */
const queue = [];
let [running, anyArrived, retry] = [false, false, null];
let taking = Promise.resolve();

function remembered() {
  try {
    return JSON.parse(localStorage.getItem(STATE));
  } catch {
    return {};
  }
}

function remember() {
  try {
    localStorage.setItem(STATE, JSON.stringify(state));
  } catch {
    // Then a reload begins a new letter.
  }
  find("[data-current]").textContent = words.letter.replace("{number}", state.letter.number);
  find("[data-shutter]").textContent = words.shoot.replace("{number}", state.letter.pages + 1);
  find("[data-next]").disabled = !state.letter.pages;
}

function beginLetter(number) {
  state.letter = { id: Date.now(), number, pages: 0, at: Date.now() };
  remember();
}

async function take(file) {
  const { letter } = state;
  letter.at = Math.max(Date.now(), letter.at + 1);
  // Phones call every photo "image.jpg".
  const time = new Date(letter.at - new Date().getTimezoneOffset() * 60_000).toISOString();
  const name = `IMG_${time.slice(0, 19).replace(/[-:]/g, "").replace("T", "_")}${file.name.match(/\.\w+$/)?.[0] ?? ""}`;
  const photo = { id: letter.at, user: words.user, letter: letter.id, number: letter.number, page: ++letter.pages, name };
  remember();
  // The bytes themselves: the camera's file may be gone after a restart.
  photo.bytes = await file.arrayBuffer();
  enqueue(photo, await keep(photo));
}

function enqueue(photo, isSafe) {
  const row = find("template").content.firstElementChild.cloneNode(true);
  const names = [words.letter.replace("{number}", photo.number), words.page.replace("{number}", photo.page)];
  row.querySelector("b").textContent = names.join(", ");
  row.querySelector("p").textContent = isSafe ? words.kept : words.unsafe;
  find(".shots").prepend(row);
  drawSmall(photo, row.querySelector("canvas"));
  queue.push({ photo, row, isSafe });
  if (running) tell();
  run();
}

/** A copy of a few pixels, so that three hundred photos do not fill the phone's memory. */
async function drawSmall(photo, canvas) {
  const image = await createImageBitmap(new Blob([photo.bytes]), { resizeWidth: canvas.width }).catch(() => null);
  if (!image) return;
  canvas.getContext("2d").drawImage(image, 0, (canvas.height - image.height) / 2);
  image.close();
}

async function run() {
  if (running) return;
  running = true;
  clearTimeout(retry);
  let trouble = "";
  while (queue.length && !trouble) {
    if (navigator.onLine) tell();
    trouble = await deliver(queue[0]);
    if (!trouble) queue.shift();
  }
  running = false;
  tell(trouble);
  if (trouble) retry = setTimeout(run, RETRY_MS);
}

/** Gives what is in the way, if anything. Later photos then wait, so that the pages stay in order. */
async function deliver(entry) {
  const { photo, row } = entry;
  const home = state.homes[photo.letter];
  const mayHaveArrived = photo.wasSent;
  if (!photo.wasSent) await keep(Object.assign(photo, { wasSent: true }));
  const body = new FormData();
  body.append("uploads", new Blob([photo.bytes]), photo.name);
  const response = await send(home ?? form.action, { body, signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (response?.status === 404 && home && answer) {
    delete state.homes[photo.letter]; // Somebody has deleted the letter meanwhile.
    return deliver(entry);
  }
  if (response?.status === 401) return words.expired;
  const said = answer?.items?.[0];
  if (said?.try_again) return said.message;
  if (!said && response?.status !== 413) return answer?.message ?? words.offline;

  const outcome = (mayHaveArrived && said?.earlier) || said;
  if (outcome?.upload_url) state.homes[photo.letter] ??= outcome.upload_url;
  remember();
  if (!(outcome?.url || outcome?.earlier)) return refuse(entry, said?.message ?? words.refused);
  await forget(photo);
  anyArrived = true;
  row.className = "arrived";
  row.querySelector("p").textContent = outcome.url ? words.arrived : outcome.message;
  return "";
}

/** The photo stays on the device until somebody says that it may go. */
function refuse({ photo, row }, reason) {
  row.className = "refused";
  row.querySelector("p").textContent = reason;
  row.querySelector(".actions").hidden = false;
  Object.assign(row.querySelector("a"), { href: URL.createObjectURL(new Blob([photo.bytes])), download: photo.name });
  row.querySelector("button").addEventListener("click", async () => {
    await forget(photo);
    row.remove();
    tell();
  });
  return "";
}

function tell(trouble = "") {
  const missing = queue.length + form.querySelectorAll(".refused").length;
  const status = find("[data-status]");
  status.textContent = missing ? `${words.onTheWay.replace("{count}", missing)} ${trouble}` : words.allArrived;
  status.className = `notice ${trouble ? "warning" : missing ? "" : "success"}`;
  status.hidden = !(missing || anyArrived);
  find("[data-login]").hidden = trouble !== words.expired;
  find("[data-desk]").hidden = queue.length > 0 || !anyArrived;
}

const left = await keptFor(words.user);
if (state.letter && Date.now() - state.letter.at < BREAK_MS) {
  remember();
} else {
  if (!left.length) state.homes = {};
  beginLetter((left.at(-1)?.number ?? 0) + 1);
}
for (const photo of left) enqueue(photo, true);

find("[data-shutter]").addEventListener("click", () => form.elements.uploads.click());
find("[data-next]").addEventListener("click", () => {
  taking = taking.finally(() => beginLetter(state.letter.number + 1));
  find("[data-shutter]").focus();
});
form.elements.uploads.addEventListener("change", ({ target }) => {
  for (const file of target.files) taking = taking.finally(() => take(file));
  target.value = "";
});
addEventListener("online", run);
addEventListener("beforeunload", (event) => queue.some(({ isSafe }) => !isSafe) && event.preventDefault());
form.dataset.ready = "";
