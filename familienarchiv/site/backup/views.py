from datetime import datetime
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods
from django_htmx.http import HttpResponseClientRefresh

from familienarchiv.account.access import UserRequest, admin_required
from familienarchiv.base import downloads
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.turns import long_work
from familienarchiv.site.backup import jobs
from familienarchiv.site.backup.folders import Kind, kept_backups, listed_nightly_backups
from familienarchiv.site.backup.for_download import backup_made_at_once, ready_download
from familienarchiv.site.backup.state import read_state
from familienarchiv.site.backup.status import backup_status


@admin_required
@require_http_methods(["GET", "HEAD", "POST"])
def backup(request: UserRequest) -> HttpResponse:
    if request.method == "POST":
        _start(request)
        return redirect("backup")
    progress = _progress()
    if "HX-Request" in request.headers:
        if progress["under_way"]:
            return render(request, "site/backup.html#progress", progress)
        return HttpResponseClientRefresh()
    context = {
        "backups": backup_status(),
        "backup_dir": settings.CONFIG.backup_dir,
        "nightly_backups": listed_nightly_backups(),
        "set_aside": [kept for kept in kept_backups() if kept.kind == Kind.SET_ASIDE],
        "download": ready_download(),
    }
    return render(request, "site/backup.html", context | progress)


@admin_required
@require_GET
@never_cache
def download(request: HttpRequest) -> FileResponse:
    """The finished backup that `datei` names. Without it, one that is made while the client waits."""
    if "datei" not in request.GET:
        with long_work():
            file = backup_made_at_once()
        return _send(request, file, timezone.now())
    ready = ready_download()
    if not ready or ready.name != request.GET["datei"]:
        raise DomainError("BACKUP_NOT_FOUND", _("Diese Sicherung gibt es nicht mehr. Erstelle eine neue."))
    return _send(request, Path(ready.path).open("rb"), ready.made_at)


def _send(request: HttpRequest, file: IO[bytes], made_at: datetime) -> FileResponse:
    file_name = f"familienarchiv-{timezone.localdate(made_at).isoformat()}.zip"
    return downloads.download(request, file, file_name=file_name, content_type="application/zip")


def _start(request: UserRequest) -> None:
    match request.POST.get("job"):
        case "backup":
            jobs.start_backup()
        case "begin_anew":
            jobs.start_backup(begin_anew=True)
        case "download":
            jobs.start_download()
        case "mend":
            jobs.start_mending(actor=request.user)
        case _other:
            raise invalid(_("Diesen Auftrag gibt es nicht."))


def _progress() -> dict[str, Any]:
    return {"under_way": jobs.under_way(), "a_worker_runs": jobs.a_worker_runs(), "state": read_state()}
