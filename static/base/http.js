// Requests from scripts, and the notice that shows when one fails.

export function csrfToken() {
  // Read anew each time: logging in again, in another tab, changes it.
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
}

export function send(url, options = {}) {
  const headers = { Accept: "application/json", "X-CSRFToken": csrfToken(), ...options.headers };
  return fetch(url, { method: "POST", ...options, headers });
}

/** `status` is 0 where no answer came. */
export function showFailure(status, message = "") {
  const notice = document.getElementById("failure");
  const standard = { 0: notice.dataset.offline, 401: notice.dataset.expired }[status];
  notice.querySelector("p").textContent = standard ?? (message || notice.dataset.failed);
  notice.querySelector("a").hidden = status !== 401;
  notice.hidden = false;
}

export function hideFailure() {
  document.getElementById("failure").hidden = true;
}
