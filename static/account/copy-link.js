const box = document.querySelector(".secret-link");
const link = box.querySelector("textarea");
const button = box.querySelector("button");

link.addEventListener("focus", () => link.select());
button.addEventListener("click", async () => {
  link.select();
  // The clipboard API is missing on plain HTTP, as in a home network.
  const copied = await navigator.clipboard?.writeText(link.value).then(() => true, () => false);
  if (copied || document.execCommand("copy")) box.querySelector("[role=status]").textContent = button.dataset.copied;
});
