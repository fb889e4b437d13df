"""The lines of a page in ALTO."""

import itertools
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from document.transcript import layout_xml as xml
from document.transcript.layout import Line
from document.transcript.marks import Kind, Mark, with_marks

_STRUCK = "strikethrough"


class AltoFile:
    def __init__(self, root: Element) -> None:
        self.image_name = root.findtext("Description/sourceImageInformation/fileName", "").strip()
        self.pages = xml.by_number(
            root.findall("Layout/Page"), lambda page: xml.number(page.get("PHYSICAL_IMG_NR"))
        )
        references = (ref for order in root.findall("ReadingOrder") for ref in order.iter("ElementRef"))
        self._order = xml.ranks(name for ref in references for name in ref.get("REF", "").split())
        styles = root.findall("Styles/TextStyle")
        self._struck_styles = {style.get("ID") for style in styles if _STRUCK in style.get("FONTSTYLE", "")}

    def lines(self, page: Element, size: xml.Point | None) -> list[Line]:
        rank = {element: place for place, element in xml.ranked(page, self._order, "ID")}
        found: list[tuple[float, Line]] = []
        for group, block in enumerate(_chained(page)):
            around = xml.line("", _box(block), size, group)
            for row in block.findall("TextLine"):
                box = _box(row) or [point for word in row.findall("String") for point in _box(word)]
                place = xml.line("", box, size, group) if box else around
                found.append((rank[row], place._replace(text=self._text(row))))
        return [line for _rank, line in sorted(found, key=lambda pair: pair[0])]

    def _text(self, row: Element) -> str:
        words = row.findall("String")
        contents = [word.get("CONTENT", "") for word in words]
        text = " ".join(contents)
        if row.find("HYP") is not None and not text.endswith(("-", "¬", "⸗")):
            text += "-"
        whole = self._is_struck(row)
        struck = [whole or self._is_struck(word) for word in words]
        starts = itertools.accumulate((len(content) + 1 for content in contents), initial=0)
        # Each word with the space or hyphen after it, so that neighbours are struck out as one.
        spans = zip(itertools.pairwise(starts), struck, strict=True)
        return with_marks(text, [Mark(Kind.STRUCK, *span) for span, is_struck in spans if is_struck])

    def _is_struck(self, element: Element) -> bool:
        named = element.get("STYLEREFS", "").split()
        return _STRUCK in element.get("STYLE", "") or not self._struck_styles.isdisjoint(named)


def _following(page: Element) -> dict[Element, Element]:
    """For each text block the one that its IDNEXT names, or that of the composed block which it ends."""
    first: dict[str, Element] = {}
    names: dict[Element, str] = {}
    following: dict[Element, Element] = {}
    for holder in page.iter():
        if holder.tag in ("TextBlock", "ComposedBlock") and (inside := list(holder.iter("TextBlock"))):
            first[holder.get("ID", "")] = inside[0]
            if not any(block.get("IDNEXT") for block in inside):
                following.update(itertools.pairwise(inside))
            if name := holder.get("IDNEXT"):
                names[inside[-1]] = name
    return following | {block: first[name] for block, name in names.items() if name in first}


def _chained(page: Element) -> Iterator[Element]:
    following = _following(page)
    followers, seen = set(following.values()), set()
    # Chains from their beginnings, and last those that go round in a circle.
    for start in sorted(page.iter("TextBlock"), key=lambda block: block in followers):
        block: Element | None = start
        while block is not None and block not in seen:
            seen.add(block)
            yield block
            block = following.get(block)


def _box(element: Element) -> list[xml.Point]:
    left, top = xml.number(element.get("HPOS")), xml.number(element.get("VPOS"))
    size = xml.size(element, "WIDTH", "HEIGHT")
    if left is not None and top is not None and size:
        return [(left, top), (left + size[0], top + size[1])]
    return xml.points(" ".join(polygon.get("POINTS", "") for polygon in element.findall("Shape/Polygon")))
