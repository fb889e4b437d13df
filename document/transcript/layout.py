"""Lines with their places on a page, as any recognition gives them, grouped into blocks."""

import itertools
import re
import statistics
import uuid
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from document.transcript.blocks import Block, Region
from familienarchiv.base.text import composed

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ufffe\uffff]")
_SMALLEST_REGION = 0.002


class Line(NamedTuple):
    """Edges are fractions of the page. All are 0 where the place is not known."""

    text: str
    left: float = 0
    top: float = 0
    right: float = 0
    bottom: float = 0
    #: Lines of different text regions never share a block.
    group: int = 0

    @property
    def placed(self) -> bool:
        return self.right > self.left and self.bottom > self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


def as_blocks(lines: Iterable[Line], page_id: uuid.UUID, rotation: int = 0) -> list[Block]:
    """One block a paragraph. `rotation` is how far the page was turned when the lines were found."""
    cleaned = (line._replace(text=_clean(line.text)) for line in lines)
    blocks = []
    for paragraph in _paragraphs([line for line in cleaned if line.text]):
        region = _around([line for line in paragraph if line.placed], page_id)
        blocks.append(Block("\n".join(line.text for line in paragraph), region and region.turned(-rotation)))
    return blocks


def _clean(text: str) -> str:
    return " ".join(composed(_CONTROL.sub("", text)).split())


def _paragraphs(lines: Sequence[Line]) -> list[list[Line]]:
    placed = [line for line in lines if line.placed]
    steps = [b.middle - a.middle for a, b in itertools.pairwise(placed) if b.middle > a.middle]
    pitch = statistics.median_low(steps) if steps else 1
    paragraphs: list[list[Line]] = []
    for index, line in enumerate(lines):
        following = lines[index + 1] if index + 1 < len(lines) else line
        if not index or _starts_paragraph(lines[index - 1], line, following, pitch):
            paragraphs.append([])
        paragraphs[-1].append(line)
    return paragraphs


def _starts_paragraph(previous: Line, line: Line, following: Line, pitch: float) -> bool:
    if line.group != previous.group:
        return True
    if not (line.placed and previous.placed):
        return False
    step = line.middle - previous.middle
    indented = line.left - max(previous.left, following.left) > pitch and previous.text[-1] in ".,:!?"
    return step > 1.6 * pitch or step < -pitch or (indented and step > pitch / 2)


def _around(lines: Sequence[Line], page_id: uuid.UUID) -> Region | None:
    if not lines:
        return None
    left, top = max(min(line.left for line in lines), 0), max(min(line.top for line in lines), 0)
    right, bottom = min(max(line.right for line in lines), 1), min(max(line.bottom for line in lines), 1)
    visible = min(right - left, bottom - top) >= _SMALLEST_REGION
    return Region(page_id, left, top, right, bottom) if visible else None
