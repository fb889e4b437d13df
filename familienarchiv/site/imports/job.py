"""Runs a confirmed import. Its data and its report are committed together, or not at all."""

import uuid
from functools import partial
from typing import BinaryIO, cast

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import translation
from procrastinate.contrib.django import app

from familienarchiv.account.models import User
from familienarchiv.base.locks import lock
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.site.imports.kinds import run_importer
from familienarchiv.site.imports.working import MAKE_PREVIEW, explain, interrupted, progress_of
from familienarchiv.site.models import ImportKind, ImportRun, ImportState


def run_import(*, run_id: str) -> None:
    """Safe to repeat, as the queue does after a crash."""
    started = ImportRun.objects.filter(pk=run_id, state=ImportState.STARTED)
    run = started.first()
    if not run:
        return
    with translation.override(run.language or None):
        try:
            if run.kind == ImportKind.SCANS:
                # These are committed letter by letter, so that no letter stays locked until the end.
                _import(run)
            else:
                _import_all_or_nothing(run.pk)
        except Exception as error:
            started.update(state=ImportState.FAILED, error=explain(error, run.pk))


@transaction.atomic
def _import_all_or_nothing(run_id: uuid.UUID) -> None:
    lock(f"import {run_id}")
    if run := ImportRun.objects.filter(pk=run_id, state=ImportState.STARTED).first():
        _import(run)


def _import(run: ImportRun) -> None:
    actor = User.objects.filter(pk=run.actor_id).first() if run.actor_id else None
    with run.upload.open("rb") as file, progress_of(run.pk) as progress:
        report = run_importer(run, cast(BinaryIO, file), actor=actor, dry_run=False, progress=progress)
    following = _pass_on_to_next_sheet(run, report)
    ImportRun.objects.filter(pk=run.pk).exclude(state=ImportState.DONE).update(
        state=ImportState.DONE,
        report=report.as_json(),
        preview={"next_run": str(following.pk)} if following else {},
        upload="",
        percent=100,
    )
    if not following:
        transaction.on_commit(partial(default_storage.delete, run.upload.name or ""), robust=True)


def _pass_on_to_next_sheet(run: ImportRun, report: ImportReport) -> ImportRun | None:
    """A workbook's next list gets a preview of its own, so that nobody has to upload the file again."""
    sheets = report.preview.further_sheets if isinstance(report, SheetReport) else []
    if not sheets:
        return None
    about_dates = {
        name: value for name, value in run.options.items() if name in ("century_start", "date_order")
    }
    following = ImportRun.objects.create(
        file_name=run.file_name,
        upload=run.upload.name,
        kind=run.kind,
        state=ImportState.READING,
        language=run.language,
        options=about_dates | {"sheet": sheets[0]},
    )
    app.tasks[MAKE_PREVIEW].defer(run_id=str(following.pk))
    return following


def give_up(*, run_id: str) -> None:
    """For an import whose job is gone. It can be started again."""
    started = ImportRun.objects.filter(pk=run_id, state=ImportState.STARTED)
    with translation.override(started.values_list("language", flat=True).first() or None):
        started.update(state=ImportState.FAILED, error=interrupted())
