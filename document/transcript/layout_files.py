"""Reads PAGE XML and ALTO, in any version: elements are matched without their namespace."""

import codecs
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from document.transcript.layout import Line
from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _

Point = tuple[float, float]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)
# A declaration that can be read byte by byte is not in UTF-16, whatever it says.
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!(?i:utf))([\w.-]+)""")


@dataclass(frozen=True)
class LayoutPage:
    image_name: str
    #: Width by height; None where the file gives no size.
    aspect: float | None
    lines: list[Line]


def read_layout(content: bytes, file_name: str) -> list[LayoutPage]:
    """Empty for other XML, such as the METS file that comes with an export."""
    root = _parse(content, file_name)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag == "PcGts":
        return [_page_xml(page) for page in root.findall("Page")]
    if root.tag.lower() == "alto":
        image_name = root.findtext("Description/sourceImageInformation/fileName", "")
        order = [ref.get("REF", "") for ref in root.findall("ReadingOrder//ElementRef")]
        return [_alto(page, image_name, order) for page in root.findall("Layout/Page")]
    return []


def _parse(content: bytes, file_name: str) -> Element:
    declared = _DECLARED.match(content)
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    try:
        text = content.decode(marked or (declared[1].decode() if declared else "utf-8"))
        root: Element = fromstring(text.lstrip())
    except (UnicodeError, LookupError) as error:
        message = _(
            "„%(name)s“ hat nicht den Zeichensatz, den die Datei angibt. Bitte speichere sie als UTF-8."
        )
        raise DomainError("UNREADABLE_FILE", message % {"name": file_name}) from error
    except DefusedXmlException as error:
        message = _("„%(name)s“ enthält eigene XML-Entitäten. Solche Dateien liest das Archiv nicht.")
        raise DomainError("UNREADABLE_FILE", message % {"name": file_name}) from error
    except ParseError as error:
        message = _("„%(name)s“ ist kein vollständiges XML: In Zeile %(line)d stimmt etwas nicht.")
        raise DomainError(
            "UNREADABLE_FILE", message % {"name": file_name, "line": error.position[0]}
        ) from error
    return root


def _page_xml(page: Element) -> LayoutPage:
    size = _size(page, "imageWidth", "imageHeight")
    regions = [part for part in page.iter() if part.tag in ("TextRegion", "TableCell")]
    lines = []
    for group, region in enumerate(_in_order(regions, "id", list(_reading_order(page)))):
        found = [_line(_page_text(line), _coords(line), size, group) for line in region.findall("TextLine")]
        # Some tools keep the text on the region alone. Around other regions it only repeats theirs.
        if not any(line.text for line in found) and region.find("TextRegion") is None:
            found = [_line(row, _coords(region), size, group) for row in _page_text(region).splitlines()]
        lines += found
    return LayoutPage(page.get("imageFilename", ""), size and size[0] / size[1], lines)


def _reading_order(page: Element) -> Iterator[str]:
    waiting = page.findall("ReadingOrder")
    while waiting:
        entry = waiting.pop()
        yield entry.get("regionRef", "")
        waiting += sorted(entry, key=_index)[::-1]


def _index(element: Element) -> float:
    return _number(element.get("index")) or 0


def _page_text(element: Element) -> str:
    return _best_reading(element) or " ".join(_best_reading(word) for word in element.findall("Word")).strip()


def _best_reading(element: Element) -> str:
    best = min(element.findall("TextEquiv"), key=_index, default=None)
    return "" if best is None else best.findtext("Unicode", "").strip()


def _coords(element: Element) -> list[Point]:
    pairs = [f"{point.get('x')},{point.get('y')}" for point in element.findall("Coords/Point")]
    return _points(" ".join([*pairs, *(coords.get("points", "") for coords in element.findall("Coords"))]))


def _alto(page: Element, image_name: str, order: Sequence[str]) -> LayoutPage:
    size = _size(page, "WIDTH", "HEIGHT")
    lines = [
        _line(_alto_text(line), _alto_box(line) or _word_boxes(line) or _alto_box(block), size, group)
        for group, block in enumerate(_in_order(list(page.iter("TextBlock")), "ID", order))
        for line in block.findall("TextLine")
    ]
    return LayoutPage(image_name.strip(), size and size[0] / size[1], lines)


def _alto_text(line: Element) -> str:
    text = " ".join(word.get("CONTENT", "") for word in line.findall("String"))
    hyphen = line.find("HYP")
    return text if hyphen is None or text.endswith(("-", "¬", "⸗")) else text + "-"


def _word_boxes(line: Element) -> list[Point]:
    return [point for word in line.findall("String") for point in _alto_box(word)]


def _alto_box(element: Element) -> list[Point]:
    left, top = _number(element.get("HPOS")), _number(element.get("VPOS"))
    size = _size(element, "WIDTH", "HEIGHT")
    if left is not None and top is not None and size:
        return [(left, top), (left + size[0], top + size[1])]
    return _points(" ".join(polygon.get("POINTS", "") for polygon in element.findall("Shape/Polygon")))


def _in_order(elements: list[Element], id_attribute: str, order: Sequence[str]) -> list[Element]:
    ranks = {name: rank for rank, name in enumerate(order) if name}
    return sorted(elements, key=lambda element: ranks.get(element.get(id_attribute, ""), len(order)))


def _line(text: str, points: Sequence[Point], size: Point | None, group: int) -> Line:
    if not (points and size):
        return Line(text, group=group)
    xs, ys = [x / size[0] for x, _y in points], [y / size[1] for _x, y in points]
    return Line(text, min(xs), min(ys), max(xs), max(ys), group)


def _points(text: str) -> list[Point]:
    numbers = [_number(part) for part in text.replace(",", " ").split()]
    pairs = zip(numbers[::2], numbers[1::2], strict=False)
    return [(x, y) for x, y in pairs if x is not None and y is not None]


def _size(element: Element, width_attribute: str, height_attribute: str) -> Point | None:
    width, height = _number(element.get(width_attribute)), _number(element.get(height_attribute))
    return (width, height) if width and height and min(width, height) > 0 else None


def _number(text: str | None) -> float | None:
    try:
        number = float((text or "").replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None
