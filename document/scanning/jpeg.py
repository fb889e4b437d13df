"""Reads the size of an ordinary JPEG from its header, which is far cheaper than starting a child process."""

import struct
from pathlib import Path

_FRAMES = (0xC0, 0xC1, 0xC2)
_START_OF_SCAN = 0xDA
_MOST_SEGMENTS = 200


def pixels_in(path: Path) -> int | None:
    """None for anything unusual or damaged: a decoder has to judge that."""
    pixels = None
    with path.open("rb") as file:
        file.seek(2)
        for _segment in range(_MOST_SEGMENTS):
            head = file.read(10)
            if len(head) < 10:
                return None
            prefix, marker, length, bits, height, width, colours = struct.unpack(">BBHBHHB", head)
            if prefix != 0xFF or length < 2:
                return None
            if marker == _START_OF_SCAN:
                return pixels
            if marker in _FRAMES:
                pixels = width * height if bits == 8 and colours in (1, 3, 4) and width and height else None
            file.seek(length + 2 - len(head), 1)
    return None
