// Names the letters of a stack while its cuts are chosen (document/scans/split.html).

const form = document.getElementById("split");

function count() {
  let [letters, removed, startsLetter] = [0, 0, true];
  for (const page of form.querySelectorAll(".stack > li")) {
    const goes = page.querySelector("[name=remove_pages]").checked;
    startsLetter ||= page.querySelector("[name=before_pages]")?.checked;
    const isFirstPage = startsLetter && !goes;
    if (isFirstPage) [letters, startsLetter] = [letters + 1, false];
    if (goes) removed++;
    page.querySelector(".letter-name").textContent = isFirstPage ? form.dataset.letter.replace("{number}", letters) : "";
  }
  const summary = form.dataset.summary.replace("{letters}", letters).replace("{removed}", removed);
  form.querySelector(".finish [role=status]").textContent = summary;
}

if (form) {
  form.addEventListener("change", count);
  addEventListener("pageshow", count);
  count();
}
