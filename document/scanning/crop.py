"""The geometry of a crop: four corners on a picture, and the rectangle that they are straightened to.

Corners are eight fractions of the upright picture: x and y of top left, top right, bottom right and bottom
left. None stands for the whole picture. It is plain arithmetic, so the web process can afford it.
"""

import hashlib
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple

from document.transcript.blocks import Region
from document.transcript.layout import Line

Corners = Sequence[float]
Point = tuple[float, float]
#: Left, top, right, bottom.
Box = tuple[float, float, float, float]
Matrix = tuple[float, ...]

WHOLE = (0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0)
#: A sheet's corner may lie this far outside the picture.
OVERHANG = 0.25
_SHORTEST_SIDE = 0.02
_SMALLEST_REGION = 0.01
#: Of a phone's main camera, in diagonals of the picture.
_FOCAL_LENGTH = 0.7


def points_of(corners: Corners | None) -> list[Point]:
    corners = corners or WHOLE
    return list(zip(corners[::2], corners[1::2], strict=True))


def corners_of(points: Iterable[Point]) -> list[float]:
    return [round(float(value), 5) for point in points for value in point]


def is_valid(corners: Corners) -> bool:
    """On the picture or close to it, clockwise, and with no corner that points inwards."""
    if len(corners) != len(WHOLE) or not all(-OVERHANG <= value <= 1 + OVERHANG for value in corners):
        return False
    points = points_of(corners)
    for index, (x, y) in enumerate(points):
        (first_x, first_y), (last_x, last_y) = points[index - 2], points[index - 1]
        turn = (last_x - first_x) * (y - last_y) - (last_y - first_y) * (x - last_x)
        if turn < _SHORTEST_SIDE**2 or math.dist((x, y), (last_x, last_y)) < _SHORTEST_SIDE:
            return False
    return True


def edition(corners: Corners | None) -> str:
    """A short name that differs from crop to crop. Empty without one."""
    return hashlib.sha256(repr([*map(float, corners)]).encode()).hexdigest()[:8] if corners else ""


def turned(corners: Corners | None, degrees: int) -> list[float]:
    """The same crop on the picture turned clockwise."""
    points = points_of(corners)
    for _ in range(degrees // 90 % 4):
        points = [(1 - y, x) for x, y in (points[3], *points[:3])]
    return corners_of(points)


def halves(corners: Corners | None, at: float, *, side_by_side: bool) -> tuple[list[float], list[float]]:
    """The left and the right part, or the upper and the lower one."""
    first, second = ((0, 0, at, 1), (at, 0, 1, 1)) if side_by_side else ((0, 0, 1, at), (0, at, 1, 1))
    matrix = _onto_picture(corners)
    return corners_of(_mapped(matrix, _outline(first))), corners_of(_mapped(matrix, _outline(second)))


def straight_size(corners: Corners, picture: tuple[int, int]) -> tuple[int, int]:
    """The sheet in its true proportions, with about as many pixels as its longer edges have."""
    width, height = picture
    a, b, _, d, e, _, g, h, _ = _onto_picture(corners)
    focal = _FOCAL_LENGTH * math.hypot(width, height)
    # The sheet's two edges as vectors in front of the camera.
    across = math.hypot((a - g / 2) * width, (d - g / 2) * height, g * focal)
    down = math.hypot((b - h / 2) * width, (e - h / 2) * height, h * focal)
    points = [(x * width, y * height) for x, y in points_of(corners)]
    left, top, right, bottom = (math.dist(points[index - 1], points[index]) for index in range(4))
    scale = math.sqrt(max(top, bottom) * max(left, right) / (across * down))
    return max(round(across * scale), 1), max(round(down * scale), 1)


def shows(corners: Corners | None, region: Region, found_on: Corners | None) -> bool:
    """Whether the middle of a region of the crop `found_on` is within `corners`."""
    return _is_inside(_moved_box(astuple(region)[1:], found_on, corners))


def moved_region(region: Region, old: Corners | None, new: Corners | None) -> Region:
    """The same place after a new crop. One that is cut away keeps to the nearest edge, and so to its page."""
    left, top, right, bottom = _moved_box(astuple(region)[1:], old, new)
    left, top = (min(max(edge, 0), 1 - _SMALLEST_REGION) for edge in (left, top))
    right, bottom = min(max(right, left + _SMALLEST_REGION), 1), min(max(bottom, top + _SMALLEST_REGION), 1)
    return Region(region.page_id, left, top, right, bottom)


def point_mover(old: Corners | None, new: Corners | None) -> Callable[[Point], Point]:
    """From a place in one crop to the same place in another, or beyond its edge."""
    onto_picture, into_crop = _onto_picture(old), _inverse(_onto_picture(new))
    return lambda point: _mapped(into_crop, _mapped(onto_picture, [point]))[0]


def lines_within(lines: Iterable[Line], corners: Corners | None, rotation: int = 0) -> list[Line]:
    """Lines of the whole picture, turned by `rotation`, as they lie in the crop. Those outside it go."""
    if not corners:
        return list(lines)
    shown, kept = turned(corners, rotation), []
    for line in lines:
        box = _moved_box((line.left, line.top, line.right, line.bottom), None, shown)
        if not line.placed:
            kept.append(line)
        elif _is_inside(box):
            kept.append(line._replace(left=box[0], top=box[1], right=box[2], bottom=box[3]))
    return kept


def box_around(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _is_inside(box: Box) -> bool:
    left, top, right, bottom = box
    return 0 <= (left + right) / 2 <= 1 and 0 <= (top + bottom) / 2 <= 1


def _moved_box(box: Box, old: Corners | None, new: Corners | None) -> Box:
    return box_around(map(point_mover(old, new), _outline(box)))


def _outline(box: Box) -> list[Point]:
    left, top, right, bottom = box
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _onto_picture(corners: Corners | None) -> Matrix:
    """The projection that takes the unit square to the corners, row by row."""
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = points_of(corners)
    warp_x, warp_y = x0 - x1 + x2 - x3, y0 - y1 + y2 - y3
    spread = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2)
    g = (warp_x * (y3 - y2) - warp_y * (x3 - x2)) / spread
    h = (warp_y * (x1 - x2) - warp_x * (y1 - y2)) / spread
    first_row = (x1 - x0 + g * x1, x3 - x0 + h * x3, x0)
    second_row = (y1 - y0 + g * y1, y3 - y0 + h * y3, y0)
    return (*first_row, *second_row, g, h, 1)


def _inverse(matrix: Matrix) -> Matrix:
    """Up to a factor, which a projection does not notice."""
    a, b, c, d, e, f, g, h, i = matrix
    return (
        *(e * i - f * h, c * h - b * i, b * f - c * e),
        *(f * g - d * i, a * i - c * g, c * d - a * f),
        *(d * h - e * g, b * g - a * h, a * e - b * d),
    )


def _mapped(matrix: Matrix, points: Iterable[Point]) -> list[Point]:
    a, b, c, d, e, f, g, h, i = matrix
    mapped = []
    for x, y in points:
        depth = max(g * x + h * y + i, 1e-9)  # A point beyond the horizon ends up far outside.
        mapped.append(((a * x + b * y + c) / depth, (d * x + e * y + f) / depth))
    return mapped
