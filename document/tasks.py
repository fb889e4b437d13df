"""Background jobs. Their names and arguments are stored in the queue, so they must not change."""

from procrastinate import RetryStrategy
from procrastinate.contrib.django import app

from document.services import jobs, previews, recognition

_RETRY = RetryStrategy(max_attempts=3, wait=10)


@app.task(name=jobs.MAKE_PREVIEWS, queue="previews", retry=_RETRY)
def make_previews(scan_id: str) -> None:
    previews.make_previews(scan_id=scan_id)


@app.task(name=jobs.RECOGNISE_TEXT, queue="recognition", retry=_RETRY)
def recognise_text(recognition_id: str) -> None:
    recognition.run_recognition(recognition_id=recognition_id)
