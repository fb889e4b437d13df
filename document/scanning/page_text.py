"""The text of a page as the archive reads it: a PDF's own if that convinces, else what its picture shows."""

import json
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from document.handwriting import files
from document.handwriting.results import Reading
from document.scanning import isolated
from document.scanning.crop import Corners, lines_within
from document.scanning.limits import PDF
from document.scanning.ocr_models import FRAKTUR, ROMAN, installed_models
from document.transcript import text_layer
from document.transcript.layout import Line

PREFERRED_FILE, HAND_FILE = "preferred.json", "hand"


class PageText(NamedTuple):
    #: In fractions of the turned page.
    lines: list[Line]
    #: With outlines and other readings, where the lines are the reader's.
    reading: Reading | None = None


def reads_pictures() -> bool:
    return files.available() or ROMAN in installed_models()


def read(
    path: Path,
    media_type: str,
    index: int,
    rotation: int = 0,
    *,
    corners: Corners | None = None,
    typeface: str = ROMAN,
    preferred: Iterable[str] = (),
    hand: bytes | None = None,
) -> PageText:
    """Tesseract reads where the reader is not installed, and Fraktur when its model is asked for."""
    whole = isolated.read_text_layer(path, index, rotation) if media_type == PDF else []
    layer = text_layer.cleaned(lines_within(whole, corners, rotation))
    seen = PageText([])
    if not text_layer.is_convincing(layer):
        model = installed_models().get(typeface)
        if model and (typeface == FRAKTUR or not files.available()):
            seen = PageText(isolated.recognise(path, media_type, index, rotation, model, corners))
        elif files.available():
            seen = _read_picture([str(path), media_type, index, rotation, corners], preferred, hand)
    lines = text_layer.better_reading(layer, seen.lines)
    return seen if lines == seen.lines else PageText(lines)


def _read_picture(page: list[object], preferred: Iterable[str], hand: bytes | None) -> PageText:
    # Names are too many for a command line, and other users of the computer could read them there.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, PREFERRED_FILE).write_text(json.dumps(list(preferred)))
        Path(folder, HAND_FILE).write_bytes(hand or b"")
        reading = Reading.from_json(isolated._call("read_page", [*page, folder], isolated._PAGE_SECONDS))
    return PageText([Line(line.text, *line.box, line.group) for line in reading.lines if line.words], reading)
