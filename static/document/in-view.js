// A lazy picture that is not displayed is not fetched. By themselves, browsers fetch several screens ahead.
const watcher = new IntersectionObserver(
  (entries) => entries.forEach(({ target, isIntersecting }) => isIntersecting && target.classList.add("seen")),
  { rootMargin: "200px" },
);
for (const print of document.querySelectorAll(".album .print")) watcher.observe(print);
