"""Background jobs."""

from procrastinate.contrib.django import app

from familienarchiv.base.jobs import when_given_up
from familienarchiv.site.imports import job, previewing
from familienarchiv.site.imports.working import MAKE_PREVIEW, RUN_IMPORT


@app.task(name=RUN_IMPORT, queue="imports")
def run_import(run_id: str) -> None:
    job.run_import(run_id=run_id)


# On a queue of its own: somebody is waiting for it, and an import of scans can take an hour.
@app.task(name=MAKE_PREVIEW, queue="uploads")
def make_preview(run_id: str) -> None:
    previewing.make_preview(run_id=run_id)


when_given_up(RUN_IMPORT)(job.give_up)
when_given_up(MAKE_PREVIEW)(previewing.give_up)
