"""Serves previews and originals. Like every view, only after login."""

import uuid

from django.http import FileResponse, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import etag, require_safe
from PIL import ExifTags, Image

from document.models import Scan
from document.queries.pages import get_page, open_preview, page_not_found
from document.scanning.limits import PREVIEW_SIZES
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise

_EXIF_ORIENTATION = {0: 1, 90: 6, 180: 3, 270: 8}


# The browser may keep the image but has to ask each time, so that it is gone after logging out.
@require_safe
@cache_control(private=True, no_cache=True)
@etag(lambda request, page_id, size, rotation: f"{page_id}-{size}-{rotation}")
def page_image(request: HttpRequest, page_id: uuid.UUID, size: str, rotation: int) -> HttpResponse:
    if size not in PREVIEW_SIZES or rotation not in _EXIF_ORIENTATION:
        raise page_not_found()
    with open_preview(get_page(page_id), size) as file:
        return HttpResponse(_turned(file.read(), rotation), content_type="image/jpeg")


@require_safe
def original(request: HttpRequest, scan_id: uuid.UUID) -> FileResponse:
    missing = DomainError("SCAN_NOT_FOUND", _("Diese Datei liegt nicht oder nicht mehr im Archiv."))
    scan = get_or_raise(Scan.objects.all(), scan_id, missing)
    try:
        file = scan.file.open("rb")
    except FileNotFoundError as error:
        raise missing from error
    return FileResponse(file, as_attachment=True, filename=scan.file_name, content_type=scan.media_type)


def _turned(jpeg: bytes, rotation: int) -> bytes:
    """Adds an EXIF orientation, which browsers follow: no decoding and no loss."""
    if not rotation:
        return jpeg
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = _EXIF_ORIENTATION[rotation]
    segment = exif.tobytes()
    return jpeg[:2] + b"\xff\xe1" + (len(segment) + 2).to_bytes(2) + segment + jpeg[2:]
