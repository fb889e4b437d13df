"""Runs a confirmed import. Its data and its report are committed together, or not at all."""

import logging
import traceback
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import BinaryIO, cast

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.utils import translation
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.base.errors import DomainError
from familienarchiv.base.locks import lock
from familienarchiv.base.report import Progress
from familienarchiv.site.imports.kinds import run_importer
from familienarchiv.site.models import ImportRun, ImportState
from familienarchiv.site.runtime.database import connect

logger = logging.getLogger(__name__)


def run_import(*, run_id: str) -> None:
    """Safe to repeat, as the queue does after a crash."""
    started = ImportRun.objects.filter(pk=run_id, state=ImportState.STARTED)
    with translation.override(started.values_list("language", flat=True).first() or None):
        try:
            with transaction.atomic():
                lock(f"import {run_id}")
                if run := started.first():
                    _import(run)
        except DomainError as error:
            started.update(state=ImportState.FAILED, error=error.message)
        except Exception as error:
            # Without the message, which may quote a letter.
            frames = "".join(traceback.format_tb(error.__traceback__))
            logger.error("Import %s failed with %s\n%s", run_id, type(error).__name__, frames)
            started.update(state=ImportState.FAILED, error=_("Das lag nicht an dir und nicht an der Datei."))


def _import(run: ImportRun) -> None:
    actor = User.objects.filter(pk=run.actor_id).first() if run.actor_id else None
    with run.upload.open("rb") as file, _progress_of(run.pk) as progress:
        report = run_importer(run, cast(BinaryIO, file), actor=actor, dry_run=False, progress=progress)
    transaction.on_commit(partial(default_storage.delete, run.upload.name or ""), robust=True)
    ImportRun.objects.filter(pk=run.pk).update(
        state=ImportState.DONE, report=report.as_json(), preview={}, upload="", percent=100
    )


@contextmanager
def _progress_of(run_id: uuid.UUID) -> Iterator[Progress]:
    """On a connection of its own: what the import's transaction writes, nobody sees before the end."""
    shown = 0
    statement = f"UPDATE {ImportRun._meta.db_table} SET percent = %s WHERE id = %s"

    with connect(connection.settings_dict) as outside:

        def progress(done: int, total: int) -> None:
            nonlocal shown
            percent = min(100 * done // max(total, 1), 99)
            if percent > shown:
                shown = percent
                outside.execute(statement, [percent, run_id])

        yield progress
