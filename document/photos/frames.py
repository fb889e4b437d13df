"""The geometry of a frame around a face.

A frame is stored on the whole upright picture, which never changes. So no turn or crop can move it, and
only its place on the page as it is shown has to be worked out.
"""

import math
from collections.abc import Callable, Sequence

from document.scanning import crop
from document.scanning.crop import Box, Corners, Point

SMALLEST_SIDE = 0.005
_OUTLINE_POINTS = 16
#: Of the smaller frame.
_SAME_FACE_OVERLAP = 0.5


def as_box(edges: Sequence[float]) -> Box:
    left, top, right, bottom = edges
    return left, top, right, bottom


def is_valid(box: Sequence[float]) -> bool:
    if len(box) != 4 or not all(0 <= edge <= 1 for edge in box):
        return False
    left, top, right, bottom = box
    return round(min(right - left, bottom - top), 5) >= SMALLEST_SIDE


def on_page(frame: Sequence[float], corners: Corners | None, rotation: int) -> Box | None:
    """None where the crop leaves out the frame's middle."""
    left, top, right, bottom = box = _moved(as_box(frame), crop.point_mover(None, corners))
    if not (0 <= (left + right) / 2 <= 1 and 0 <= (top + bottom) / 2 <= 1):
        return None
    return within_picture(turned(box, rotation))


def on_picture(box: Sequence[float], corners: Corners | None, rotation: int) -> Box:
    """The reverse of `on_page`."""
    return within_picture(_moved(turned(as_box(box), -rotation), crop.point_mover(corners, None)))


def turned(box: Box, degrees: int) -> Box:
    """With its picture, clockwise."""
    left, top, right, bottom = box
    for _ in range(degrees // 90 % 4):
        left, top, right, bottom = 1 - bottom, left, 1 - top, right
    return left, top, right, bottom


def upright(box: Box, orientation: int) -> Box:
    """From the pixels as a file stores them to the picture as its EXIF orientation has it shown."""
    left, top, right, bottom = box
    if orientation in (2, 4, 5, 7):
        box = (1 - right, top, 1 - left, bottom)
    return turned(box, {3: 180, 4: 180, 5: 270, 6: 90, 7: 90, 8: 270}.get(orientation, 0))


def within_picture(box: Sequence[float]) -> Box:
    return as_box([round(min(max(float(edge), 0.0), 1.0), 5) for edge in box])


def is_same_face(one: Sequence[float], other: Sequence[float]) -> bool:
    width = min(one[2], other[2]) - max(one[0], other[0])
    height = min(one[3], other[3]) - max(one[1], other[1])
    smaller = min((box[2] - box[0]) * (box[3] - box[1]) for box in (one, other))
    return width > 0 and height > 0 and width * height > _SAME_FACE_OVERLAP * smaller


def portrait_around(face: Box, size: tuple[int, int]) -> Box:
    """Head and collar, four to five, as far as a picture of that size has room for them."""
    width, height = size
    left, top, right, bottom = face
    tall = 1.8 * max((bottom - top) * height, (right - left) * width)
    tall = min(tall, height, width * 5 / 4)
    across, down = tall * 4 / 5 / width, tall / height
    x = min(max((left + right - across) / 2, 0), 1 - across)
    y = min(max((top + bottom - down) / 2, 0), 1 - down)
    return within_picture((x, y, x + across, y + down))


def _moved(box: Box, move: Callable[[Point], Point]) -> Box:
    """By the oval within it. By its corners, a frame would grow with each slanted crop."""
    left, top, right, bottom = box
    angles = (math.tau * step / _OUTLINE_POINTS for step in range(_OUTLINE_POINTS))
    shares = (((1 + math.cos(angle)) / 2, (1 + math.sin(angle)) / 2) for angle in angles)
    return crop.box_around(move((left + x * (right - left), top + y * (bottom - top))) for x, y in shares)
