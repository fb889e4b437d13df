"""Loads a frame's pixels as far as the file has them.

Pillow's own switch for that is global and does not tell whether anything was missing.
"""

import io
from contextlib import suppress
from typing import IO

from PIL import Image, ImageChops, ImageFile

_END_OF_IMAGE, _START_OF_SCAN, _HUFFMAN_TABLE = b"\xff\xd9", b"\xff\xda", b"\xff\xc4"
_ROW_BY_ROW = ("PNG", "TIFF", "GIF", "BMP")
_ANY_DATA = bytes(range(1, 255)) * 4


def load(frame: Image.Image, file: IO[bytes], draft: tuple[int, int]) -> tuple[Image.Image, bool]:
    """The pixels, and whether some are missing. Raises OSError where nothing is to be seen."""
    if frame.format in ("JPEG", "MPO"):
        frame, cut_off = _load_jpeg(frame, file, draft)
    else:
        cut_off = _load_other(frame)
    if cut_off and _is_blank(frame):
        raise OSError("The file ends before its picture begins.")
    return frame, cut_off


def _load_other(frame: Image.Image) -> bool:
    try:
        frame.load()
    except (OSError, SyntaxError):
        if frame.format not in _ROW_BY_ROW or not isinstance(frame, ImageFile.ImageFile):
            raise
        frame.tile = []  # What was decoded before the error stays.
        if frame.format == "TIFF":
            frame.load_end()  # Turns it upright.
        return True
    return False


def _load_jpeg(frame: Image.Image, file: IO[bytes], draft: tuple[int, int]) -> tuple[Image.Image, bool]:
    file.seek(0)
    whole = file.read()
    # An interrupted copy may be filled up with zeros, which the decoder would take for a picture.
    content = whole.rstrip(b"\0")
    filled_up = len(content) < len(whole) and content.rfind(_END_OF_IMAGE) < content.rfind(_START_OF_SCAN)
    if not filled_up:
        with suppress(OSError):
            frame.load()
            return frame, False
    try:
        closed = _jpeg(content, draft)
    except OSError:
        # A progressive file that ends inside the tables between two passes.
        last_table = max(content.rfind(_START_OF_SCAN), content.rfind(_HUFFMAN_TABLE))
        return _jpeg(content[:last_table], draft), True
    # If more data would change the picture, then more than the end marker is missing.
    try:
        continued = _jpeg(content.removesuffix(b"\xff") + _ANY_DATA, draft)
    except OSError:
        return closed, True
    return closed, not _is_blank(ImageChops.difference(closed, continued))


def _jpeg(content: bytes, draft: tuple[int, int]) -> Image.Image:
    image = Image.open(io.BytesIO(content + _END_OF_IMAGE), formats=["JPEG"])
    image.draft(None, draft)
    image.load()
    return image


def _is_blank(image: Image.Image) -> bool:
    bands = [image.convert("I")] if image.mode.startswith("I;") else image.split()
    return all(len(set(band.getextrema())) == 1 for band in bands)
