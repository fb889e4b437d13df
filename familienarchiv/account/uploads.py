"""Who may send how much, decided before a request's body is read."""

import threading
from contextlib import suppress

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.files.uploadhandler import FileUploadHandler
from django.http import HttpRequest, HttpResponse, QueryDict, UnreadablePostError
from django.urls import Resolver404, resolve
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.base.disk_space import disk_full, has_room_for
from familienarchiv.base.errors import DomainError
from familienarchiv.base.responses import bad_request, error_response, forbidden
from familienarchiv.base.turns import standing_aside

_MB = 1024 * 1024
_SMALL_BYTES = 64 * 1024
# A form is read into memory, so only a few large ones from people who cannot write are read at once.
_LARGE_FORMS = threading.BoundedSemaphore(4)
_PATIENCE_SECONDS = 20


class _DropFiles(FileUploadHandler):
    """Keeps what was typed into a form, and of its files only the names."""

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        return None

    def file_complete(self, file_size: int) -> SimpleUploadedFile:
        return SimpleUploadedFile(self.file_name or "", b"")


class UploadMiddleware(MiddlewareMixin):
    """Comes before the CSRF check and the error pages, which read the whole body."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        size = _announced_size(request)
        if not size:
            return None
        fits_a_form = size <= settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if not fits_a_form and not _takes_uploads(request):
            return _too_large(request)
        try:
            if isinstance(request.user, User) and request.user.can_write:
                return _receive_with_files(request, size)
            if not fits_a_form and request.user.is_authenticated:
                request.POST = QueryDict()  # Or the page would read it, to show what was typed.
                return forbidden(request)
            # A browser whose session has expired still has this cookie. Its form goes through the login.
            if not fits_a_form and settings.CSRF_COOKIE_NAME not in request.COOKIES:
                return _too_large(request)
            return _receive_without_files(request, size)
        except UnreadablePostError:
            return bad_request(request)


def _announced_size(request: HttpRequest) -> int:
    """Django reads no more than this."""
    try:
        return int(request.META.get("CONTENT_LENGTH", ""))
    except ValueError:
        return 0


def _takes_uploads(request: HttpRequest) -> bool:
    try:
        return resolve(request.path_info).view_name in settings.UPLOAD_VIEWS
    except Resolver404:
        return False


def _too_large(request: HttpRequest) -> HttpResponse:
    message = _("Das war zu viel auf einmal: Hier nimmt das Archiv höchstens %(size)d MB an.")
    size = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // _MB
    return error_response(request, DomainError("REQUEST_TOO_LARGE", message % {"size": size}), status=413)


def _receive_with_files(request: HttpRequest, size: int) -> HttpResponse | None:
    if size > settings.FILE_UPLOAD_MAX_MEMORY_SIZE and _has_files(request) and not has_room_for(size):
        # Read to its end: a browser that is cut off while it sends may show a network error, not the answer.
        request.upload_handlers = [_DropFiles(request)]
        _read_form(request)
        return error_response(request, disk_full())
    _read_form(request)
    return None


def _receive_without_files(request: HttpRequest, size: int) -> HttpResponse | None:
    request.upload_handlers = [_DropFiles(request)]
    if size <= _SMALL_BYTES:
        _read_form(request)
        return None
    with standing_aside():
        admitted = _LARGE_FORMS.acquire(timeout=_PATIENCE_SECONDS)
    if not admitted:
        message = _("Das Archiv ist gerade ausgelastet. Geh eine Seite zurück und versuche es noch einmal.")
        return error_response(request, DomainError("BUSY", message), status=503)
    try:
        _read_form(request)
    finally:
        _LARGE_FORMS.release()
    return None


def _has_files(request: HttpRequest) -> bool:
    return request.content_type == "multipart/form-data"


def _read_form(request: HttpRequest) -> None:
    try:
        request.POST  # noqa: B018  Reads the body.
    except OSError:
        # Django would leave the half file to the garbage collector.
        for handler in request.upload_handlers:
            with suppress(OSError):
                handler.upload_interrupted()
        raise
