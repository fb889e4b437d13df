from collections.abc import Callable

from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.models.record import write_conflict
from familienarchiv.base.responses import error_response

Handler = Callable[[HttpRequest], HttpResponse]

CONTENT_SECURITY_POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


def private_responses(get_response: Handler) -> Handler:
    """Keeps the family's pages out of shared caches and search engines, and foreign code out of them."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        response.headers["X-Robots-Tag"] = "noindex, nofollow"
        # A page and its htmx fragment share an address, and the back button must get the page.
        if "HX-Request" in request.headers:
            response.headers["Cache-Control"] = "no-store"
        return response

    return middleware


class DomainErrorMiddleware(MiddlewareMixin):
    """Answers a `DomainError` that no form has caught."""

    def process_view(self, request: HttpRequest, *view: object) -> HttpResponse | None:
        if "\x00" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return error_response(request, invalid(_("Die Adresse enthält ein unsichtbares Zeichen.")))
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if response.status_code != 405:
            return response
        error = DomainError("METHOD_NOT_ALLOWED", _("Diese Adresse lässt sich so nicht aufrufen."))
        explained = error_response(request, error, status=405)
        explained["Allow"] = response["Allow"]
        return explained

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, DomainError):
            return error_response(request, exception)
        # Foreign keys are checked at the commit: something linked was deleted a moment before.
        if isinstance(exception, IntegrityError):
            return error_response(request, write_conflict())
        return None
