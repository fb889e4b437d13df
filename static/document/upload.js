// Sends chosen or dropped files one after the other, so that each has its own progress and outcome.
import { csrfToken, hideFailure, showFailure } from "../base/http.js";

const form = document.getElementById("upload");
const words = form.dataset;
const zone = form.querySelector(".drop-zone");
const outcomes = form.querySelector(".outcomes");
const retry = form.querySelector("[data-retry]");
const order = new Intl.Collator("de", { numeric: true });
const stem = (file) => file.name.replace(/\.[^.]*$/, "");

// No connection, no session, or a proxy that cannot reach the archive.
const INTERRUPTED = [0, 401, 502, 503, 504];
const queue = [];
let running = false;
let allWentWell = true;
let deskUrl = "";

function add(files) {
  // Files that belong together go where the first of them went.
  const batch = { url: form.action, together: form.elements.together?.checked };
  for (const file of [...files].sort((a, b) => order.compare(stem(a), stem(b)))) {
    const row = form.querySelector("template").content.firstElementChild.cloneNode(true);
    row.querySelector("a").textContent = file.name;
    row.querySelector("span").textContent = words.waiting;
    outcomes.append(row);
    queue.push({ file, row, batch });
  }
  run();
}

async function run() {
  if (running) return;
  running = retry.hidden = true;
  hideFailure();
  while (queue.length && (await upload(queue[0]))) queue.shift();
  running = false;
  retry.hidden = !queue.length;
  if (!queue.length) goOn();
}

/** An upload ends at the desk, unless this page has something to say about a file. */
function goOn() {
  const desk = form.querySelector("[data-desk]");
  if (!desk || !deskUrl) return;
  Object.assign(desk, { href: deskUrl, hidden: false });
  if (allWentWell) location.assign(deskUrl);
}

/** False where the file did not arrive. The others then wait, so that the pages stay in order. */
async function upload(entry) {
  const { file, row, batch } = entry;
  const say = (text) => (row.querySelector("span").textContent = text);
  say(words.sending);
  const tooLarge = file.size > words.megabytes * 1024 * 1024;
  const { status, response } = tooLarge ? {} : await post(batch.url, file, row.querySelector("progress"));
  if (INTERRUPTED.includes(status)) {
    entry.mayHaveArrived = true;
    say(words.interrupted);
    showFailure(status);
    return false;
  }
  const answer = response?.items?.[0] ?? response ?? {};
  const outcome = (entry.mayHaveArrived && answer.earlier) || answer;
  allWentWell &&= Boolean(outcome.upload_url);
  deskUrl ||= outcome.desk_url;
  say(tooLarge ? words.tooLarge : (outcome.message ?? (status === 413 ? words.proxyLimit : words.interrupted)));
  row.className = outcome.url ? "taken" : "refused";
  if (outcome.url) {
    row.querySelector("a").href = outcome.url;
    if (batch.together && outcome.upload_url) batch.url = outcome.upload_url;
    document.body.dispatchEvent(new Event("uploaded"));
  }
  form.querySelector(".upload-summary").textContent = words.summary
    .replace("{taken}", outcomes.querySelectorAll(".taken").length)
    .replace("{total}", outcomes.children.length);
  return true;
}

// `fetch` does not tell how far an upload is.
function post(url, file, progress) {
  const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
  const body = new FormData();
  body.append("uploads", file);
  request.open("POST", url);
  request.setRequestHeader("Accept", "application/json");
  request.setRequestHeader("X-CSRFToken", csrfToken());
  request.upload.onprogress = ({ loaded, total }) => (progress.value = loaded / total);
  progress.hidden = false;
  request.send(body);
  return new Promise((resolve) => {
    request.onloadend = () => {
      progress.hidden = true;
      resolve(request);
    };
  });
}

form.elements.uploads.addEventListener("change", ({ target }) => {
  add(target.files);
  target.value = "";
});
retry.addEventListener("click", run);
addEventListener("beforeunload", (event) => running && event.preventDefault());

// The whole window takes files: a near miss would otherwise open the picture and leave this page.
addEventListener("dragover", (event) => {
  event.preventDefault();
  zone.classList.add("over");
});
addEventListener("dragleave", () => zone.classList.remove("over"));
addEventListener("drop", (event) => {
  event.preventDefault();
  zone.classList.remove("over");
  // A dropped folder looks like a file that cannot be read.
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file" && !item.webkitGetAsEntry()?.isDirectory);
  add(items.map((item) => item.getAsFile()));
});
