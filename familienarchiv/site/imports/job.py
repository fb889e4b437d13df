"""Runs a confirmed import. Its data and its report are committed together, or not at all."""

import uuid
from functools import partial
from typing import BinaryIO, cast

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import translation

from familienarchiv.account.models import User
from familienarchiv.base.locks import lock
from familienarchiv.site.imports.kinds import run_importer
from familienarchiv.site.imports.working import explain, progress_of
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
    ImportRun.objects.filter(pk=run.pk).exclude(state=ImportState.DONE).update(
        state=ImportState.DONE, report=report.as_json(), preview={}, upload="", percent=100
    )
    transaction.on_commit(partial(default_storage.delete, run.upload.name or ""), robust=True)
