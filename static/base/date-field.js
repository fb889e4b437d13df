// Says how a typed date was understood, and lets the Tag / Monat / Jahr select follow it.

const FINE_TO_COARSE = ["DAY", "MONTH", "YEAR"];
const latest = new WeakMap();

async function understand(field, { follow }) {
  const text = field.querySelector("input[type=text]").value.trim();
  const select = field.querySelector("select");
  const reading = field.querySelector(".date-reading");
  const followed = field.querySelector("[data-followed]");
  if (select && follow) followed.value = select.value;

  const turn = Symbol();
  latest.set(field, turn);
  await new Promise((resolve) => setTimeout(resolve, follow ? 250 : 0));
  if (latest.get(field) !== turn) return;

  const query = new URLSearchParams({ text, precision: select && !follow ? select.value : "DAY" });
  const response = await fetch(`/api/dates/parse?${query}`).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (latest.get(field) !== turn) return;

  const unreadable = answer?.code === "INVALID_DATE";
  const keep = field.querySelector("[data-keep]");
  if (keep) keep.hidden = !unreadable;
  if (!text || !response?.ok) {
    reading.textContent = unreadable ? answer.message : "";
    return;
  }
  reading.textContent = `${field.dataset.understood} ${answer.label}`;
  if (select && follow) select.value = followed.value = answer.formPrecision;
  if (select && FINE_TO_COARSE.indexOf(select.value) < FINE_TO_COARSE.indexOf(answer.formPrecision)) {
    reading.textContent += `. ${field.dataset.tooFine}`;
  }
}

document.addEventListener("input", ({ target }) => {
  const field = target.closest?.(".date-field");
  if (field && target.type !== "checkbox") understand(field, { follow: target.type === "text" });
});

document.addEventListener("restored", ({ target }) => {
  const field = target.closest(".date-field");
  if (!field) return;
  // The select and what it followed are restored together, in a moment.
  setTimeout(() => understand(field, { follow: field.querySelector("select")?.value === field.querySelector("[data-followed]")?.value }));
});
