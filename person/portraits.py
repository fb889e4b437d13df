"""Turns an uploaded picture into the small JPEG that is stored as a portrait."""

import io
import uuid
from typing import IO

from django.core.files import File
from django.core.files.base import ContentFile
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from familienarchiv.base.errors import invalid

MAX_MEGAPIXELS = 60
_SIZE = (960, 1200)
_FORMATS = ("JPEG", "PNG", "WEBP", "TIFF", "GIF", "BMP", "HEIF")


def portrait_file(file: "IO[bytes] | File[bytes]") -> "ContentFile[bytes]":
    """Upright, scaled down, and without what the camera noted, such as the place."""
    import pillow_heif  # Only here, so that a web worker that never sees a portrait stays small.

    pillow_heif.register_heif_opener()
    try:
        image: Image.Image = Image.open(file, formats=_FORMATS)
        image.draft(None, _SIZE)
        if image.width * image.height > MAX_MEGAPIXELS * 1_000_000:
            raise Image.DecompressionBombError
        image = _on_white(ImageOps.exif_transpose(image))
    except Image.DecompressionBombError as error:
        message = _("Das Bild ist größer als %(limit)d Megapixel. Bitte verkleinere es zuerst.")
        raise invalid(message % {"limit": MAX_MEGAPIXELS}, field="portrait") from error
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError) as error:
        message = _("Diese Datei ist kein lesbares Bild. Möglich sind JPEG, PNG, HEIC, TIFF und WebP.")
        raise invalid(message, field="portrait") from error
    out = io.BytesIO()
    image.save(out, "JPEG", quality=86, progressive=True)
    return ContentFile(out.getvalue(), name=f"{uuid.uuid4().hex}.jpg")


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I;16"):
        # Pillow's own conversion cuts off at 255, which makes a 16-bit scan white.
        image = image.convert("I").point(lambda value: value / 256).convert("L")
    if image.mode not in ("L", "RGB"):
        image = image.convert("RGBA")
    image.thumbnail(_SIZE, Image.Resampling.LANCZOS)
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image if image.mode == "RGBA" else None)
    return paper
