// Reading a large file takes a while: say so, and take no second click meanwhile.
for (const form of document.querySelectorAll("form[data-busy]")) {
  const status = form.querySelector(".import-busy");
  form.addEventListener("submit", (event) => {
    if (form.ariaBusy) event.preventDefault();
    else if (navigator.onLine) status.textContent = form.dataset.busy;
    form.ariaBusy = navigator.onLine ? "true" : null;
  });
  const release = () => {
    form.ariaBusy = null;
    status.textContent = "";
  };
  form.addEventListener("change", release);
  window.addEventListener("pageshow", release);
}
