"""The steps of an import on the page: upload, preview, confirm or discard."""

import uuid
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
from familienarchiv.site import tasks
from familienarchiv.site.imports import job, previewing
from familienarchiv.site.imports.kinds import check_at_a_glance, detect_kind
from familienarchiv.site.models import ImportRun, ImportState

_OPEN = (ImportState.PREVIEW, ImportState.FAILED)
_UNCONFIRMED = (*_OPEN, ImportState.READING, ImportState.REFUSED)
_KEPT_UNCONFIRMED = timedelta(days=14)


def get_run(run_id: uuid.UUID) -> ImportRun:
    missing = DomainError("IMPORT_NOT_FOUND", _("Diese hochgeladene Datei gibt es nicht mehr."))
    run = get_or_raise(ImportRun.objects.all(), run_id, missing)
    if run.state in (ImportState.READING, ImportState.STARTED):
        jobs = ProcrastinateJob.objects.filter(args__run_id=str(run.pk))
        statuses = set(jobs.values_list("status", flat=True))
        if not statuses & {"todo", "doing"}:
            _settle_without_job(run, job_failed="failed" in statuses)
            run = get_or_raise(ImportRun.objects.all(), run_id, missing)
    return run


def receive_file(*, upload: UploadedFile[bytes]) -> ImportRun:
    """Keeps the file, and leaves it to the worker to tell its kind and make the preview."""
    run = ImportRun(file_name=upload.name or "", state=ImportState.READING, language=get_language() or "")
    check_at_a_glance(cast(BinaryIO, upload.file), run.file_name)
    _discard_stale_runs()
    run.upload.save(str(run.pk), upload, save=False)
    with transaction.atomic():
        run.save()
        tasks.make_preview.defer(run_id=str(run.pk))
    return run


@transaction.atomic
def request_preview(*, run: ImportRun, kind: str, options: dict[str, Any], confirm_as: User | None) -> None:
    """Has the worker make the preview anew. With `confirm_as` it goes on to import, if nothing new shows."""
    wanted = {"kind": kind, "options": options, "confirm_as": str(confirm_as.pk) if confirm_as else ""}
    if ImportRun.objects.filter(pk=run.pk, state__in=_OPEN).update(
        state=ImportState.READING,
        preview=run.preview | {"wanted": wanted},
        language=get_language(),
        percent=0,
    ):
        tasks.make_preview.defer(run_id=str(run.pk))


def upload_file(*, upload: UploadedFile[bytes]) -> ImportRun:
    """As `receive_file`, but makes the preview at once. An unreadable file is refused, and not kept."""
    run = ImportRun(file_name=upload.name or "")
    file = cast(BinaryIO, upload.file)
    run.kind = detect_kind(file, run.file_name)
    previewing.fill_preview(run, file)
    _discard_stale_runs()
    run.upload.save(str(run.pk), upload)
    return run


def revise_run(*, run: ImportRun, kind: str, options: dict[str, Any]) -> None:
    """Makes the preview anew, at once. A run that somebody has confirmed in the meantime stays as it is."""
    run.kind, run.options = kind, options
    with run.upload.open("rb") as file:
        previewing.fill_preview(run, cast(BinaryIO, file))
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
    deleted, _models = ImportRun.objects.filter(pk=run.pk, state__in=_UNCONFIRMED).delete()
    if deleted and run.upload.name:
        transaction.on_commit(partial(default_storage.delete, run.upload.name))
    return bool(deleted)


def _discard_stale_runs() -> None:
    stale = ImportRun.objects.filter(
        state__in=_UNCONFIRMED, created_at__lt=timezone.now() - _KEPT_UNCONFIRMED
    )
    for run in stale.only("upload"):
        discard_run(run=run)


def _settle_without_job(run: ImportRun, *, job_failed: bool) -> None:
    """The queue gave the job up, or the archive was restored from a backup made while it ran."""
    if run.state == ImportState.STARTED:
        job.give_up(run_id=str(run.pk))
    elif job_failed:
        previewing.give_up(run_id=str(run.pk))
    elif ImportRun.objects.filter(pk=run.pk, state=ImportState.READING).exists():
        tasks.make_preview.defer(run_id=str(run.pk))
