"""PDF pages as images, and their text layer. Runs in the child process."""

import ctypes
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from document.scanning.limits import PREVIEW_SIZES, Fault, ScanError
from document.transcript.layout import Line

if TYPE_CHECKING:
    from PIL import Image

_DOTS_PER_POINT = 300 / 72
_SMALLEST_RENDERING = 2400
_GRID = 100_000
# PDFium joins a word that is hyphenated at the end of a line, and leaves one of these in its place.
_LINE_END_HYPHENS = "\x02\ufffe"


def count_pages(path: str) -> int:
    return len(_open(path))


def render(path: str, index: int) -> "Image.Image":
    page = _open(path)[index]
    side = max(page.get_size())
    pixels = min(max(side * _DOTS_PER_POINT, _SMALLEST_RENDERING), PREVIEW_SIZES["large"])
    image: Image.Image = page.render(scale=pixels / side).to_pil().convert("RGB")
    return image


def text_layer(path: str, index: int, rotation: int) -> list[Line]:
    page = _open(path)[index]
    # PDFium orders the lines as the page is shown.
    page.set_rotation((page.get_rotation() + rotation) % 360)
    layer = page.get_textpage()
    rows: list[list[tuple[int, str]]] = [[]]
    for position in range(layer.count_chars()):
        char = chr(raw.FPDFText_GetUnicode(layer, position))
        if char not in "\r\n":
            rows[-1].append((position, "-" if char in _LINE_END_HYPHENS else char))
        if char in "\r\n" + _LINE_END_HYPHENS:
            rows.append([])
    return [_line(page, layer, row) for row in rows if any(not char.isspace() for _, char in row)]


def _line(page: Any, layer: Any, row: list[tuple[int, str]]) -> Line:
    boxes = [layer.get_charbox(position, loose=True) for position, char in row if not char.isspace()]
    corners = [_on_image(page, *box[start : start + 2]) for box in boxes for start in (0, 2)]
    xs, ys = zip(*corners, strict=True)
    # Characters beyond the basic plane arrive as two halves.
    text = "".join(char for _, char in row).encode("utf-16", "surrogatepass").decode("utf-16", "ignore")
    return Line(text, min(xs), min(ys), max(xs), max(ys))


def _on_image(page: Any, x: float, y: float) -> tuple[float, float]:
    """Takes the page's own rotation and crop box into account."""
    across, down = ctypes.c_int(), ctypes.c_int()
    raw.FPDF_PageToDevice(page, 0, 0, _GRID, _GRID, 0, x, y, across, down)
    return across.value / _GRID, down.value / _GRID


def _open(path: str) -> Any:
    try:
        return pdfium.PdfDocument(path)
    except pdfium.PdfiumError as error:
        locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise ScanError(Fault.ENCRYPTED if locked else Fault.DAMAGED) from error
