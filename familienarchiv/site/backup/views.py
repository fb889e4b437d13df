from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_safe

from familienarchiv.account.access import admin_required
from familienarchiv.site.backup.write import BackupStream


def _file_name() -> str:
    return f"familienarchiv-{timezone.localdate().isoformat()}.zip"


@admin_required
@require_safe
def backup(request: HttpRequest) -> HttpResponse:
    return render(request, "site/backup.html", {"file_name": _file_name()})


@admin_required
@require_GET
@never_cache
def download(request: HttpRequest) -> StreamingHttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=_file_name())
    return StreamingHttpResponse(
        iter(BackupStream()), content_type="application/zip", headers={"Content-Disposition": disposition}
    )
