// Says so where the browser cannot play a recording (document/reading/recordings.html). Nothing is converted.
const PLAYERS = ".recording > :is(audio, video)";
const REWIND_SECONDS = 2;
let current = null;

function judge(player) {
  const { MEDIA_ERR_DECODE, MEDIA_ERR_SRC_NOT_SUPPORTED } = MediaError;
  const isUnplayable = [MEDIA_ERR_DECODE, MEDIA_ERR_SRC_NOT_SUPPORTED].includes(player.error?.code);
  const lacksPicture = player.localName === "video" && player.readyState > 0 && !player.videoWidth;
  player.hidden = isUnplayable;
  player.parentElement.querySelector("[data-unplayable]").hidden = !isUnplayable;
  player.parentElement.querySelector("[data-sound-only]").hidden = isUnplayable || !lacksPicture;
}

// These events do not bubble, and may have passed before this runs.
for (const type of ["error", "loadedmetadata"]) {
  document.addEventListener(type, ({ target }) => target.matches?.(PLAYERS) && judge(target), { capture: true });
}
document.querySelectorAll(PLAYERS).forEach(judge);

document.addEventListener(
  "play",
  ({ target }) => {
    if (current !== target) current?.pause();
    current = target;
  },
  { capture: true },
);

document.addEventListener("keydown", ({ key, defaultPrevented }) => {
  const player = key === "Escape" && !defaultPrevented && document.querySelector(`[data-pauses] ${PLAYERS}`);
  if (!player) return;
  current ??= player;
  if (!current.paused) return current.pause();
  current.currentTime = Math.max(current.currentTime - REWIND_SECONDS, 0);
  // A failure shows as the player's error.
  current.play().catch(() => {});
});
