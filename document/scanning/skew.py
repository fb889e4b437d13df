"""Turns slanted lines of writing level for whoever reads them. Runs in the child process."""

import math
from collections.abc import Callable

import cv2
import numpy as np
from PIL import Image, ImageOps, ImageStat

from document.scanning.crop import box_around
from document.transcript.layout import Line

_SIDE = 1000
_MOST_DEGREES = 20
#: Below this, turning blurs more than it helps.
_LEAST_DEGREES = 0.8
_INK_CONTRAST = 40
_LEAST_INK = 200
#: How much sharper the rows of ink must be at the best angle than at the usual one.
_CLEARLY_LINES = 1.08


def read_level(page: Image.Image, read: Callable[[Image.Image], list[Line]]) -> list[Line]:
    """The lines' places are those on `page`."""
    degrees = slant_of(page)
    if abs(degrees) < _LEAST_DEGREES:
        return read(page)
    paper = tuple(ImageStat.Stat(page).median)
    level = page.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=paper)
    return [_turned_back(line, degrees, level.size, page.size) for line in read(level)]


def slant_of(page: Image.Image) -> float:
    """In degrees clockwise. 0 where the page shows no clear lines."""
    grey = np.asarray(ImageOps.contain(ImageOps.grayscale(page), (_SIDE, _SIDE)))
    ys, xs = np.nonzero(cv2.morphologyEx(grey, cv2.MORPH_BLACKHAT, np.ones((9, 9))) > _INK_CONTRAST)
    if len(xs) < _LEAST_INK:
        return 0
    # Pixels stand in rows, which would favour 0°.
    heights = ys + np.random.default_rng(0).random(len(ys))

    def sharpness(degrees: float) -> float:
        angle = math.radians(degrees)
        rows = heights * math.cos(angle) - xs * math.sin(angle)
        return float(np.square(np.bincount((rows - rows.min()).astype(int))).sum())

    coarse = {half / 2: sharpness(half / 2) for half in range(-2 * _MOST_DEGREES, 2 * _MOST_DEGREES + 1)}
    best = max(coarse, key=coarse.__getitem__)
    if coarse[best] < _CLEARLY_LINES * np.median(list(coarse.values())):
        return 0
    return max((best + tenth / 10 for tenth in range(-4, 5)), key=sharpness)


def _turned_back(line: Line, degrees: float, level: tuple[int, int], page: tuple[int, int]) -> Line:
    if not line.placed:
        return line
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    xs = [(edge - 0.5) * level[0] for edge in (line.left, line.right)]
    ys = [(edge - 0.5) * level[1] for edge in (line.top, line.bottom)]
    left, top, right, bottom = box_around(
        (0.5 + (x * cos - y * sin) / page[0], 0.5 + (x * sin + y * cos) / page[1]) for x in xs for y in ys
    )
    return line._replace(left=left, top=top, right=right, bottom=bottom)
