"""Background jobs. Their names are stored in the queue, so they must not change."""

from procrastinate.contrib.django import app

from familienarchiv.site.imports import job, previewing


@app.task(name=previewing.RUN_IMPORT, queue="imports")
def run_import(run_id: str) -> None:
    job.run_import(run_id=run_id)


# On a queue of its own: somebody is waiting for it, and an import of scans can take an hour.
@app.task(name="site.make_import_preview", queue="uploads")
def make_preview(run_id: str) -> None:
    previewing.make_preview(run_id=run_id)
