"""Finds the Tesseract models that are installed."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

ROMAN, FRAKTUR = "roman", "fraktur"
_NAMES = {ROMAN: ("deu",), FRAKTUR: ("frak2021", "deu_latf", "frk", "Fraktur", "script/Fraktur")}


def installed_models() -> dict[str, Path]:
    """By typeface. Empty without tesserocr, which has no wheel for every platform."""
    if find_spec("tesserocr") is None:
        return {}
    folders = [
        *map(Path, filter(None, [os.environ.get("TESSDATA_PREFIX")])),
        Path(sys.prefix, "share", "tessdata"),
        *sorted(Path("/usr/share/tesseract-ocr").glob("*/tessdata"), reverse=True),
        Path("/usr/share/tessdata"),
    ]
    models = {}
    for typeface, names in _NAMES.items():
        files = (folder / f"{name}.traineddata" for folder in folders for name in names)
        if found := next((file for file in files if os.access(file, os.R_OK)), None):
            models[typeface] = found
    return models
