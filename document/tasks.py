"""Background jobs. Their names are stored in the queue, so they must not change."""

from procrastinate import RetryStrategy
from procrastinate.contrib.django import app

from document.services import previews

_RETRY = RetryStrategy(max_attempts=3, wait=10)


@app.task(name="document.make_previews", queue="previews", retry=_RETRY)
def make_previews(scan_id: str) -> None:
    previews.make_previews(scan_id=scan_id)
