"""The files that the import page hands out."""

import tempfile
import uuid
from collections.abc import Callable
from typing import IO

from django.conf import settings
from django.http import FileResponse, Http404, HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from document.catalogue.columns import own_columns
from document.catalogue.exporter import export_letters
from familienarchiv.account.access import curator_required
from familienarchiv.base.errors import invalid
from familienarchiv.base.tables.writing import write_xlsx
from familienarchiv.site.imports.services import get_run
from person.gedcom.exporter import export_gedcom, export_gedzip
from person.sheets.columns import template_columns


@curator_required
@require_safe
def template(request: HttpRequest, name: str) -> FileResponse:
    letters = [column for column in own_columns() if column.field != "archive_id"]
    sheets = {"briefe": (_("Briefe"), letters), "personen": (_("Personen"), template_columns())}
    if name not in sheets:
        raise Http404
    title, columns = sheets[name]
    headings = [column.label for column in columns]
    return _download(f"{name}.xlsx", lambda out: write_xlsx(out, headings, [], name=title))


@curator_required
@require_safe
def letters(request: HttpRequest) -> FileResponse:
    chosen = request.GET.get("format", "xlsx")
    return _download(_dated("briefe", chosen), lambda out: export_letters(out=out, file_format=chosen))


@curator_required
@require_safe
def tree(request: HttpRequest) -> FileResponse:
    chosen, private = request.GET.get("format", "5.5.1"), "ohne_lebende" in request.GET
    if chosen == "gdz":
        return _download(
            _dated("stammbaum", "gdz"), lambda out: export_gedzip(out=out, without_living=private)
        )
    if chosen not in ("5.5.1", "7"):
        raise invalid(_("Dieses Format steht nicht zur Wahl."))
    return _download(
        _dated("stammbaum", "ged"),
        lambda out: export_gedcom(out=out, version="7" if chosen == "7" else "5.5.1", without_living=private),
    )


@curator_required
@require_safe
def warnings(request: HttpRequest, run_id: uuid.UUID) -> FileResponse:
    rows = [(each["where"], each["message"]) for each in get_run(run_id).report.get("warnings", [])]
    headings = [_("Stelle"), _("Hinweis")]
    return _download("hinweise.xlsx", lambda out: write_xlsx(out, headings, rows, name=_("Hinweise")))


def _dated(name: str, extension: str) -> str:
    return f"{name}-{timezone.localdate().isoformat()}.{extension}"


def _download(file_name: str, write: Callable[[IO[bytes]], object]) -> FileResponse:
    out = tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR)  # noqa: SIM115  The response closes it.
    try:
        write(out)
    except BaseException:
        out.close()
        raise
    out.seek(0)
    return FileResponse(out, as_attachment=True, filename=file_name, headers={"Cache-Control": "no-store"})
