"""PDF pages as images, and their text layer. Runs in the child process."""

import ctypes
import math
import statistics
import sys
from collections.abc import Iterator
from contextlib import suppress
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
_FIELDS_WITH_TEXT = (raw.FPDF_FORMFIELD_TEXTFIELD, raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX)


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
    shown = page.get_rotation() + rotation
    # PDFium orders the lines as the page stands, so it is turned until its text is upright.
    upright = _rotation_of_text(page.get_textpage(), shown % 360)
    page.set_rotation(upright)
    return [_turned(line, shown - upright) for line in _lines(page)]


def _rotation_of_text(layer: Any, default: int) -> int:
    angles = (raw.FPDFText_GetCharAngle(layer, position) for position in range(layer.count_chars()))
    rotations: list[int] = [-round(angle / (math.pi / 2)) % 4 * 90 for angle in angles]
    return statistics.mode(rotations or [default])


def _turned(line: Line, degrees: int) -> Line:
    for _ in range(degrees // 90 % 4):
        line = Line(line.text, 1 - line.bottom, line.left, 1 - line.top, line.right)
    return line


def _lines(page: Any) -> list[Line]:
    layer = page.get_textpage()
    rows: list[list[tuple[int, str]]] = [[]]
    for position in range(layer.count_chars()):
        char = chr(min(raw.FPDFText_GetUnicode(layer, position), sys.maxunicode))
        if char in _LINE_END_HYPHENS and not raw.FPDFText_IsHyphen(layer, position):
            char = "\ufffd"  # A font's own code for some glyph, such as a ligature.
        if char not in "\r\n":
            rows[-1].append((position, "-" if char in _LINE_END_HYPHENS else char))
        if char in "\r\n" + _LINE_END_HYPHENS:
            rows.append([])
    lines = [_line(page, layer, row) for row in rows if any(not char.isspace() for _, char in row)]
    for entry in sorted(_entries(page), key=lambda rows: (rows[0].top, rows[0].left)):
        place = max((at + 1 for at, line in enumerate(lines) if _precedes(line, entry[0])), default=0)
        lines[place:place] = entry
    return lines


def _entries(page: Any) -> Iterator[list[Line]]:
    """What somebody typed into a form field or onto the page. It is no part of the text layer."""
    for number in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation, box = raw.FPDFPage_GetAnnot(page, number), raw.FS_RECTF()
        rows = _typed_text(page, annotation).strip().splitlines()
        raw.FPDFAnnot_GetRect(annotation, box)
        raw.FPDFPage_CloseAnnot(annotation)
        xs, ys = zip(_on_image(page, box.left, box.top), _on_image(page, box.right, box.bottom), strict=True)
        if rows:
            yield [Line(row, min(xs), min(ys), max(xs), max(ys)) for row in rows]


def _typed_text(page: Any, annotation: Any) -> str:
    if raw.FPDFAnnot_GetFlags(annotation) & (raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW):
        return ""
    if raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_FREETEXT:
        return _string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents")
    form = page.formenv
    if not form or raw.FPDFAnnot_GetFormFieldType(form, annotation) not in _FIELDS_WITH_TEXT:
        return ""
    if raw.FPDFAnnot_GetFormFieldFlags(form, annotation) & raw.FPDF_FORMFLAG_TEXT_PASSWORD:
        return ""
    return _string(raw.FPDFAnnot_GetFormFieldValue, form, annotation)


def _string(function: Any, *arguments: object) -> str:
    length = function(*arguments, None, 0)
    buffer = ctypes.create_string_buffer(length)
    function(*arguments, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), length)
    return buffer.raw.decode("utf-16-le", "ignore").rstrip("\0")


def _precedes(line: Line, entry: Line) -> bool:
    """It stands above the entry, or to its left."""
    return line.middle < entry.top or (line.middle < entry.bottom and line.left <= entry.left)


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
        document = pdfium.PdfDocument(path)
    except pdfium.PdfiumError as error:
        locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise ScanError(Fault.ENCRYPTED if locked else Fault.DAMAGED) from error
    # Without this, filled-in fields stay blank. A broken form must not cost the pages.
    with suppress(pdfium.PdfiumError):
        document.init_forms()
    return document
