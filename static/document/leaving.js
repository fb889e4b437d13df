// Nothing leaves an editor's page, by a link or by a button, before the last words are saved.
import { csrfToken } from "../base/http.js";

export function saveBeforeLeaving(autosave) {
  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href]:not([target])");
    if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || !autosave.unsaved) return;
    event.preventDefault();
    await autosave.save();
    location.assign(link.href);
  });

  const { form } = autosave;
  let leaving = false;
  form.addEventListener("submit", async (event) => {
    if (leaving) return;
    event.preventDefault();
    if (!(await autosave.save())) return;
    form.elements.csrfmiddlewaretoken.value = csrfToken();
    // A form cannot be sent again while its submit event is still under way.
    setTimeout(() => {
      leaving = true;
      form.requestSubmit(event.submitter);
      leaving = false;
    });
  });
}
