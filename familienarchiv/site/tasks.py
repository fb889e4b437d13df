"""Background jobs. Their names are stored in the queue, so they must not change."""

from procrastinate.contrib.django import app

from familienarchiv.site.imports import job


@app.task(name="site.run_import", queue="imports")
def run_import(run_id: str) -> None:
    job.run_import(run_id=run_id)
