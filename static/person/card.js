// The card of any <a data-person="ID">: on hover, on keyboard focus, and on the first tap.
const OPEN_AFTER = 350;
const CLOSE_AFTER = 300;
const EDGE = 8;

const card = Object.assign(document.createElement("div"), { className: "person-card", id: "person-card", hidden: true });
card.role = "dialog";
let shownFor = null;
let timer;
let turn = 0;
let touched = false;

const linkAt = (target) => target?.closest?.("a[data-person]");

function later(action, delay) {
  clearTimeout(timer);
  turn++;
  timer = setTimeout(action, delay);
}

async function open(link) {
  if (link === shownFor) return true;
  const mine = ++turn;
  const url = `/personen/${link.dataset.person}/karte/`;
  const response = await fetch(url, { headers: { "HX-Request": "true" } }).catch(() => null);
  if (!response?.ok) return false;
  const html = await response.text();
  if (mine !== turn || !link.isConnected) return true;
  close();
  card.innerHTML = html;
  card.ariaLabel = card.querySelector("b").textContent;
  document.body.append(card);
  card.hidden = false;
  shownFor = link;
  link.setAttribute("aria-describedby", card.id);
  place(link.getBoundingClientRect());
  return true;
}

function place(name) {
  const { clientWidth, clientHeight } = document.documentElement;
  const above = name.bottom + card.offsetHeight > clientHeight && name.top > card.offsetHeight + EDGE;
  const left = Math.max(EDGE, Math.min(name.left, clientWidth - card.offsetWidth - EDGE));
  card.style.left = `${left + scrollX}px`;
  card.style.top = `${(above ? name.top - card.offsetHeight - 4 : name.bottom + 4) + scrollY}px`;
}

function close() {
  clearTimeout(timer);
  turn++;
  card.hidden = true;
  shownFor?.removeAttribute("aria-describedby");
  shownFor = null;
}

document.addEventListener("pointerover", ({ target, pointerType, buttons }) => {
  if (pointerType === "touch" || buttons) return;
  const link = linkAt(target);
  if (link) later(() => open(link), OPEN_AFTER);
  else if (card.contains(target)) clearTimeout(timer);
});

document.addEventListener("pointerout", ({ target, pointerType }) => {
  if (pointerType !== "touch" && (linkAt(target) || card.contains(target))) later(close, CLOSE_AFTER);
});

document.addEventListener("pointerdown", ({ target, pointerType }) => {
  touched = pointerType === "touch";
  if (!card.contains(target) && !(touched && linkAt(target) === shownFor)) close();
});

document.addEventListener("click", async (event) => {
  const link = linkAt(event.target);
  if (!touched || !link || link === shownFor) return;
  event.preventDefault();
  if (!(await open(link))) location.href = link.getAttribute("href");
});

document.addEventListener("focusin", ({ target }) => {
  if (card.contains(target) || target === shownFor) return;
  close();
  if (linkAt(target)?.matches(":focus-visible")) later(() => open(target), OPEN_AFTER);
});

// Tab passes the card by, so that a list of names stays quick to walk; the down arrow goes in.
document.addEventListener("keydown", (event) => {
  touched = false;
  if (!shownFor) return;
  const inside = card.contains(event.target);
  const links = [...card.querySelectorAll("a")];
  const leaving = inside && event.key === "Tab" && event.target === links.at(event.shiftKey ? 0 : -1);
  if (event.key === "Escape" || leaving) {
    if (inside) shownFor.focus();
    close();
  } else if (event.key === "ArrowDown" && event.target === shownFor) {
    links[0].focus();
    event.preventDefault();
  }
});

// A name in a frame that scrolls by itself, as the Stammbaum does, would leave its card behind.
document.addEventListener("scroll", ({ target }) => {
  if (target !== document && shownFor && target.contains(shownFor)) close();
}, { capture: true, passive: true });
