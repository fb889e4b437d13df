"""The strip of a page that shows one line, turned so that its writing runs from left to right."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from document.handwriting.results import Point

#: As shares of the line's height. Kurrent's long letters reach far beyond what is found as the line.
_ABOVE_AND_BELOW, _BESIDE = 0.3, 0.4
#: A single word is not blown up to the whole width.
_LEAST_WIDTH = 14


@dataclass(frozen=True)
class Strip:
    """As SVG has them, in the page's pixels."""

    view_box: str
    #: Turns the page under the view box.
    transform: str


def strip_of(polygon: Sequence[Point], width: int, height: int) -> Strip:
    points = [(x * width, y * height) for x, y in polygon]
    (start_x, start_y), (end_x, end_y) = points[0], points[len(points) // 2 - 1]
    angle = math.atan2(end_y - start_y, end_x - start_x)
    along = [x * math.cos(angle) + y * math.sin(angle) for x, y in points]
    across = [y * math.cos(angle) - x * math.sin(angle) for x, y in points]

    line_height = max(max(across) - min(across), 1)
    left, top = min(along) - _BESIDE * line_height, min(across) - _ABOVE_AND_BELOW * line_height
    length = max(max(along) + _BESIDE * line_height - left, _LEAST_WIDTH * line_height)
    view_box = f"{left:.0f} {top:.0f} {length:.0f} {(1 + 2 * _ABOVE_AND_BELOW) * line_height:.0f}"
    return Strip(view_box, f"rotate({-math.degrees(angle):.2f})")
