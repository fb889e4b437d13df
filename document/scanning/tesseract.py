"""Typed and printed text from an image. Runs in the child process."""

import re
from pathlib import Path

from PIL import Image, ImageOps
from tesserocr import PSM, RIL, PyTessBaseAPI, iterate_level

from document.transcript.layout import Line

# Tesseract wants letters some 30 pixels high, which a letter-sized page has at about this size.
_SMALLEST_SIDE = 2400
_MOST_ENLARGEMENT = 3


def recognise(page: Image.Image, model: str) -> list[Line]:
    image = ImageOps.grayscale(page)
    if (scale := min(_SMALLEST_SIDE / max(image.size), _MOST_ENLARGEMENT)) > 1:
        image = ImageOps.scale(image, scale, Image.Resampling.LANCZOS)
    lines = []
    with PyTessBaseAPI(path=str(Path(model).parent), lang=Path(model).stem, psm=PSM.AUTO) as engine:
        engine.SetImage(image)
        engine.Recognize()
        found = engine.GetIterator()
        for line in iterate_level(found, RIL.TEXTLINE) if found else ():
            if line.Empty(RIL.TEXTLINE) or not line.BoundingBox(RIL.TEXTLINE):
                continue
            left, top, right, bottom = line.BoundingBox(RIL.TEXTLINE)
            box = (left / image.width, top / image.height, right / image.width, bottom / image.height)
            lines.append(Line(_spelled_out(line.GetUTF8Text(RIL.TEXTLINE), model), *box))
    return lines


def _spelled_out(text: str, model: str) -> str:
    """Tesseract's own Fraktur models write the ligatures ch and ck as < and >."""
    if Path(model).stem not in ("frk", "deu_latf", "Fraktur"):
        return text
    return re.sub("c?>k?", "ck", re.sub("c?<h?", "ch", text))
