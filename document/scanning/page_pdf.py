"""A PDF with one preview on each page. It is put together while it is read, so it costs no memory or disk."""

import bisect
import io
import itertools
from collections.abc import Callable, Sequence
from typing import IO, Any, NamedTuple

from PIL import Image

_LONGER_SIDE = 842  # A4, in points.


class PdfPage(NamedTuple):
    open_jpeg: Callable[[], IO[bytes]]
    #: Clockwise.
    rotation: int


class _Part(NamedTuple):
    size: int
    open: Callable[[], IO[bytes]]


def pages_as_pdf(pages: Sequence[PdfPage]) -> IO[bytes]:
    """Seekable, and the same bytes each time, so that a download can be resumed."""
    numbers = range(3, 3 + 3 * len(pages), 3)
    kids = " ".join(f"{number} 0 R" for number in numbers)
    objects = [
        [_text("<</Type/Catalog/Pages 2 0 R>>")],
        [_text(f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>")],
    ]
    for number, page in zip(numbers, pages, strict=True):
        objects += _page_objects(page, number)
    parts = [_text("%PDF-1.4\n%äöüß\n")]
    offset, table = parts[0].size, f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{offset:010} 00000 n \n"
        framed = [_text(f"{number} 0 obj\n"), *content, _text("\nendobj\n")]
        parts += framed
        offset += sum(part.size for part in framed)
    trailer = f"trailer\n<</Root 1 0 R/Size {len(objects) + 1}>>\nstartxref\n{offset}\n%%EOF\n"
    return io.BufferedReader(_Joined([*parts, _text(table + trailer)]))


def _page_objects(page: PdfPage, number: int) -> list[list[_Part]]:
    """The page itself, what draws it, and its image."""
    with page.open_jpeg() as file:
        image = Image.open(file, formats=["JPEG"])
        size = file.seek(0, io.SEEK_END)
    width, height = (f"{side * _LONGER_SIDE / max(image.size):.2f}" for side in image.size)
    sheet = (
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {height}]/Rotate {page.rotation}"
        f"/Contents {number + 1} 0 R/Resources<</XObject<</Scan {number + 2} 0 R>>>>>>"
    )
    picture = (
        f"/Type/XObject/Subtype/Image/Width {image.width}/Height {image.height}/BitsPerComponent 8"
        f"/ColorSpace/Device{'Gray' if image.mode == 'L' else 'RGB'}/Filter/DCTDecode"
    )
    drawing = _text(f"{width} 0 0 {height} 0 0 cm /Scan Do")
    return [[_text(sheet)], _stream("", drawing), _stream(picture, _Part(size, page.open_jpeg))]


def _stream(keys: str, content: _Part) -> list[_Part]:
    return [_text(f"<<{keys}/Length {content.size}>>\nstream\n"), content, _text("\nendstream")]


def _text(text: str) -> _Part:
    content = text.encode("latin-1")
    return _Part(len(content), lambda: io.BytesIO(content))


class _Joined(io.RawIOBase):
    def __init__(self, parts: Sequence[_Part]) -> None:
        self._parts = parts
        self._starts = [0, *itertools.accumulate(part.size for part in parts)]
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        origin = {io.SEEK_SET: 0, io.SEEK_CUR: self._position, io.SEEK_END: self._starts[-1]}[whence]
        self._position = origin + offset
        return self._position

    def readinto(self, buffer: Any) -> int:
        if self._position >= self._starts[-1]:
            return 0
        index = bisect.bisect_right(self._starts, self._position) - 1
        with self._parts[index].open() as file:
            file.seek(self._position - self._starts[index])
            chunk = file.read(len(buffer))
        buffer[: len(chunk)] = chunk
        self._position += len(chunk)
        return len(chunk)
