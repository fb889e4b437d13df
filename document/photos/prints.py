"""Finds photos that lie apart on a scanner's glass. Runs in the child process."""

import cv2
import numpy as np
from PIL import Image

from document.scanning import crop
from document.scanning.outlines import Array

MOST_PRINTS = 24
_SIDE, _SMALLEST_PICTURE, _RIM = 900, 200, 12
#: In Lab levels from 0 to 255: how far the lid's colour may stray. A white border is only a little off it.
_FAINT, _CLEAR = 7, 20
#: Shares of the picture.
_SMALLEST_PRINT, _LEAST_COVERED = 0.015, 0.1
#: Of the rectangle around a shape.
_FILLED = 0.9
_LONGEST = 4


def find_prints(picture: Image.Image) -> list[list[float]]:
    """The corners of each, in reading order. Nothing unless there are several, and little else."""
    if min(picture.size) < _SMALLEST_PICTURE:
        return []
    small = picture.convert("RGB")
    small.thumbnail((_SIDE, _SIDE))
    colours = cv2.medianBlur(cv2.cvtColor(np.asarray(small), cv2.COLOR_RGB2Lab), 3).astype(np.float32)
    rim = [colours[:_RIM], colours[-_RIM:], colours[:, :_RIM], colours[:, -_RIM:]]
    lid = np.median(np.concatenate([side.reshape(-1, 3) for side in rim]), axis=0)
    distance = np.linalg.norm(colours - lid, axis=2)
    tries = [_rectangles((distance > level).astype(np.uint8)) for level in (_FAINT, _CLEAR)]
    found = [crop.corners_of(points / small.size) for points in _in_reading_order(max(tries, key=len))]
    return found if 1 < len(found) <= MOST_PRINTS and all(map(crop.is_valid, found)) else []


def _rectangles(mask: Array) -> list[Array]:
    # The edge of the glass leaves a dark line, which would join the prints that touch it.
    mask[:3], mask[-3:], mask[:, :3], mask[:, -3:] = 0, 0, 0, 0
    shapes, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    filled = cv2.drawContours(np.zeros_like(mask), shapes, -1, (1,), cv2.FILLED)
    solid = cv2.morphologyEx(filled, cv2.MORPH_OPEN, np.ones((5, 5)))
    shapes, _ = cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    rectangles, covered = [], 0.0
    for shape in shapes:
        if cv2.contourArea(shape) < _SMALLEST_PRINT * mask.size:
            continue
        _middle, (width, height), _angle = rectangle = cv2.minAreaRect(shape)
        # A white sky may be taken for the lid, so it is the hull that counts.
        is_filled = cv2.contourArea(cv2.convexHull(shape)) >= _FILLED * width * height
        if not is_filled or max(width, height) > _LONGEST * min(width, height):
            return []
        rectangles.append(_from_top_left(cv2.boxPoints(rectangle) + 0.5))
        covered += width * height
    return rectangles if covered >= _LEAST_COVERED * mask.size else []


def _from_top_left(points: Array) -> Array:
    x, y = (points - points.mean(axis=0)).T
    clockwise = points[np.argsort(np.arctan2(y, x))]
    sides = np.roll(clockwise, -1, axis=0) - clockwise
    top = np.argmin(np.abs(np.arctan2(sides[:, 1], sides[:, 0])))
    return np.roll(clockwise, -top, axis=0)


def _in_reading_order(rectangles: list[Array]) -> list[Array]:
    rest, ordered = sorted(rectangles, key=lambda points: points[:, 1].min()), []
    while rest:
        foot = rest[0][:, 1].max()
        row = [points for points in rest if points[:, 1].mean() < foot]
        rest = [points for points in rest if points[:, 1].mean() >= foot]
        ordered += sorted(row, key=lambda points: points[:, 0].mean())
    return ordered
