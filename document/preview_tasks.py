"""The job that follows a photo's draft. The queue stores its name and argument, so they must not change."""

from procrastinate import RetryStrategy
from procrastinate.contrib.django import app

from document.services import jobs, previews


@app.task(name=jobs.FINISH_PREVIEWS, queue="previews", retry=RetryStrategy(max_attempts=3, wait=10))
def finish_previews(scan_id: str) -> None:
    previews.make_previews(scan_id=scan_id)
