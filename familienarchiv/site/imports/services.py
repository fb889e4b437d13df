"""The steps of an import on the page: upload, preview, confirm or discard."""

import uuid
from dataclasses import asdict
from datetime import timedelta
from functools import partial
from typing import Any, BinaryIO, cast

from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from procrastinate.contrib.django.models import ProcrastinateJob

from familienarchiv.account.models import User
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise
from familienarchiv.base.tables.preview import SheetReport, UnknownColumnsError
from familienarchiv.site import tasks
from familienarchiv.site.imports.kinds import detect_kind, run_importer
from familienarchiv.site.models import ImportRun, ImportState

_OPEN = (ImportState.PREVIEW, ImportState.FAILED)
_KEPT_UNCONFIRMED = timedelta(days=14)


def get_run(run_id: uuid.UUID) -> ImportRun:
    missing = DomainError("IMPORT_NOT_FOUND", _("Diese hochgeladene Datei gibt es nicht mehr."))
    run = get_or_raise(ImportRun.objects.all(), run_id, missing)
    jobs = ProcrastinateJob.objects.filter(args__run_id=str(run.pk), status__in=["todo", "doing"])
    if run.state == ImportState.STARTED and not jobs.exists():
        # The queue gave the job up, or the archive was restored from a backup made while it ran.
        ImportRun.objects.filter(pk=run.pk, state=ImportState.STARTED).update(
            state=ImportState.FAILED, error=_("Der Server wurde dabei unterbrochen.")
        )
        run.refresh_from_db()
    return run


def upload_file(*, upload: UploadedFile[bytes]) -> ImportRun:
    """A file that cannot be read at all is refused, and not kept."""
    run = ImportRun(file_name=upload.name or "")
    file = cast(BinaryIO, upload.file)
    run.kind = detect_kind(file, run.file_name)
    _preview(run, file)
    for stale in ImportRun.objects.filter(state__in=_OPEN, created_at__lt=timezone.now() - _KEPT_UNCONFIRMED):
        discard_run(run=stale)
    run.upload.save(str(run.pk), upload)
    return run


def revise_run(*, run: ImportRun, kind: str, options: dict[str, Any]) -> None:
    """Makes the preview anew. A run that somebody has confirmed in the meantime stays as it is."""
    run.kind, run.options = kind, options
    with run.upload.open("rb") as file:
        _preview(run, cast(BinaryIO, file))
    changes = {name: getattr(run, name) for name in ("kind", "options", "preview", "report", "error")}
    ImportRun.objects.filter(pk=run.pk, state__in=_OPEN).update(state=ImportState.PREVIEW, **changes)


@transaction.atomic
def confirm_run(*, actor: User, run: ImportRun) -> None:
    """A second click starts nothing."""
    if ImportRun.objects.filter(pk=run.pk, state__in=_OPEN).update(
        state=ImportState.STARTED, actor_id=actor.pk, language=get_language(), percent=0, error=""
    ):
        tasks.run_import.defer(run_id=str(run.pk))


@transaction.atomic
def discard_run(*, run: ImportRun) -> bool:
    """Only one that is neither running nor done."""
    deleted, _models = ImportRun.objects.filter(pk=run.pk, state__in=_OPEN).delete()
    if deleted and run.upload.name:
        transaction.on_commit(partial(default_storage.delete, run.upload.name))
    return bool(deleted)


def _preview(run: ImportRun, file: BinaryIO) -> None:
    try:
        report = run_importer(run, file, actor=None, dry_run=True)
    except UnknownColumnsError as error:
        run.preview, run.report, run.error = asdict(error.preview), {}, error.message
        return
    run.preview = asdict(report.preview) if isinstance(report, SheetReport) else {}
    run.report, run.error = report.as_json(), ""
