"""Turns an uploaded picture into the small JPEG that is stored as a portrait."""

import io
import uuid
from typing import IO

from django.core.files import File
from django.core.files.base import ContentFile
from django.utils.translation import gettext as _

from familienarchiv.base import pictures
from familienarchiv.base.errors import invalid

MAX_MEGAPIXELS = 60
_SIZE = (960, 1200)


def portrait_file(file: "IO[bytes] | File[bytes]") -> "ContentFile[bytes]":
    """Upright, scaled down, and without what the camera noted, such as the place."""
    try:
        first = pictures.page_frames(file, at_most=1)[0].index_in_file
        picture = pictures.decode(file, first, box=_SIZE, max_pixels=MAX_MEGAPIXELS * 1_000_000)
    except pictures.TooManyPixelsError as error:
        message = _("Das Bild ist größer als %(limit)d Megapixel. Bitte verkleinere es zuerst.")
        raise invalid(message % {"limit": MAX_MEGAPIXELS}, field="portrait") from error
    except Exception as error:  # Decoders raise almost anything on a damaged file.
        message = _("Diese Datei ist kein lesbares Bild. Möglich sind JPEG, PNG, HEIC, TIFF und WebP.")
        raise invalid(message, field="portrait") from error
    if picture.cut_off:
        message = _("Die Datei ist unvollständig: Ein Teil des Bildes fehlt. Bitte kopiere sie neu.")
        raise invalid(message, field="portrait")
    out = io.BytesIO()
    picture.image.convert("RGB").save(out, "JPEG", quality=86, progressive=True)
    return ContentFile(out.getvalue(), name=f"{uuid.uuid4().hex}.jpg")
