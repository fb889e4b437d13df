"""The one place where an error becomes a response: JSON under /api/, a friendly page elsewhere."""

import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from pydantic.alias_generators import to_camel

from familienarchiv.base.disk import is_disk_full
from familienarchiv.base.disk_space import disk_full, has_run_full
from familienarchiv.base.errors import DomainError, invalid


def wants_json(request: HttpRequest) -> bool:
    return request.path.startswith("/api/") or request.headers.get("Accept") == "application/json"


def error_response(request: HttpRequest, error: DomainError, *, status: int | None = None) -> HttpResponse:
    status = status or error.status
    if wants_json(request):
        field = {"field": to_camel(error.field)} if error.field else {}
        return JsonResponse({"code": error.code, "message": error.message, **field}, status=status)
    if "HX-Request" in request.headers:
        # The page shows this as a notice and swaps nothing, so that what was typed stays.
        return HttpResponse(error.message, status=status, content_type="text/plain; charset=utf-8")
    # After a crash the database may be gone, so that page does not ask who is logged in.
    context_request = request if status < 500 and hasattr(request, "user") else None
    page = render_to_string("base/error.html", {"message": error.message, "status": status}, context_request)
    return HttpResponse(page, status=status)


def bad_request(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    # Django answers so where the session could not be saved.
    if is_disk_full(exception):
        return error_response(request, disk_full())
    message = _("Diese Anfrage war zu groß, unvollständig oder an eine falsche Adresse gerichtet.")
    return error_response(request, invalid(message))


def forbidden(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    message = _("Dafür reicht dein Zugang nicht. Wer das Archiv verwaltet, kann dir mehr Rechte geben.")
    return error_response(request, DomainError("FORBIDDEN", message))


def not_found(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    message = _("Unter dieser Adresse steht nichts. Vielleicht wurde der Eintrag gelöscht.")
    return error_response(request, DomainError("NOT_FOUND", message))


def server_error(request: HttpRequest) -> HttpResponse:
    # A database that has stopped for lack of space is merely unreachable, so the disk is asked too.
    if is_disk_full(sys.exception()) or has_run_full():
        return error_response(request, disk_full())
    message = _("Das lag nicht an dir. Geh eine Seite zurück und versuche es gleich noch einmal.")
    return error_response(request, DomainError("INTERNAL_ERROR", message), status=500)
