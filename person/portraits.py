"""Turns an uploaded picture into the small JPEG that is stored as a portrait."""

import io
import uuid
from collections.abc import Sequence
from typing import IO

from django.core.files import File
from django.core.files.base import ContentFile
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from familienarchiv.base import pictures
from familienarchiv.base.errors import invalid

MAX_MEGAPIXELS = 60
_SIZE, _SMALL, _BEFORE_A_CROP = (960, 1200), (128, 160), (4096, 4096)

#: Left, top, right and bottom, as shares of the upright picture.
Crop = Sequence[float]


def portrait_file(file: "IO[bytes] | File[bytes]", crop: Crop | None = None) -> "ContentFile[bytes]":
    """Upright, scaled down, and without what the camera noted, such as the place."""
    box = _BEFORE_A_CROP if crop else _SIZE
    try:
        first = pictures.page_frames(file, at_most=1)[0].index_in_file
        picture = pictures.decode(file, first, box=box, max_pixels=MAX_MEGAPIXELS * 1_000_000)
    except pictures.TooManyPixelsError as error:
        message = _("Das Bild ist größer als %(limit)d Megapixel. Bitte verkleinere es zuerst.")
        raise invalid(message % {"limit": MAX_MEGAPIXELS}, field="portrait") from error
    except Exception as error:  # Decoders raise almost anything on a damaged file.
        message = _("Diese Datei ist kein lesbares Bild. Möglich sind JPEG, PNG, HEIC, TIFF und WebP.")
        raise invalid(message, field="portrait") from error
    if picture.cut_off:
        message = _("Die Datei ist unvollständig: Ein Teil des Bildes fehlt. Bitte kopiere sie neu.")
        raise invalid(message, field="portrait")
    image = cut_out(picture.image, crop) if crop else picture.image
    image.thumbnail(_SIZE)
    return ContentFile(_jpeg(image), name=f"{uuid.uuid4().hex}.jpg")


def cut_out(image: Image.Image, crop: Crop) -> Image.Image:
    """At least one pixel."""
    left, top, right, bottom = (round(edge * side) for edge, side in zip(crop, image.size * 2, strict=True))
    left, top = min(left, image.width - 1), min(top, image.height - 1)
    return image.crop((left, top, max(right, left + 1), max(bottom, top + 1)))


def small_portrait(stored: IO[bytes], size: tuple[int, int] = _SMALL) -> bytes:
    """For lists, which show a hundred at once."""
    image = Image.open(stored, formats=["JPEG"])
    image.draft(None, size)
    return _jpeg(ImageOps.fit(image, size, Image.Resampling.LANCZOS))


def _jpeg(image: Image.Image) -> bytes:
    out = io.BytesIO()
    image.convert("RGB").save(out, "JPEG", quality=86, progressive=True)
    return out.getvalue()
