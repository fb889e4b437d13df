"""Where on a page there is writing, by PP-OCRv6's detector: a band along the middle of each line."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from document.handwriting import files
from document.handwriting.ink import Grey
from document.handwriting.layers import Array
from document.handwriting.runtime import Graph

_PIXELS, _MOST_PIXELS = 1_000_000, 2_700_000
# The detector's memory grows with its input, so a picture is read in strips.
_STRIP_PIXELS = 550_000
_OVERLAP = 64
_MARGIN = 16
_WRITING = 0.3
# How thick the bands are, in pixels, when the detector does its best.
_THINNEST, _BEST, _THICKEST = 6.5, 10, 26


@dataclass(frozen=True, eq=False)
class Band:
    mask: Array
    left: int
    top: int
    length: float
    #: In degrees, clockwise from the horizontal, between -90 and 90.
    angle: float

    @property
    def area(self) -> int:
        return int(np.count_nonzero(self.mask))

    @property
    def thickness(self) -> float:
        return self.area / self.length

    @property
    def elongated(self) -> bool:
        return self.length > 4 * self.thickness

    @property
    def steep(self) -> bool:
        return abs(self.angle) > 50

    @property
    def window(self) -> tuple[slice, slice]:
        height, width = self.mask.shape
        return slice(self.top, self.top + height), slice(self.left, self.left + width)

    @property
    def centre(self) -> complex:
        height, width = self.mask.shape
        return complex(self.left + width / 2, self.top + height / 2)

    def leads_to(self, other: "Band") -> bool:
        """Whether the other could be a word of the same line."""
        way = (other.centre - self.centre) * cmath.rect(1, -math.radians(self.angle))
        gap = abs(way.real) - (self.length + other.length) / 2
        return abs(way.imag) < self.thickness and gap < 4 * self.thickness


class Detector:
    def __init__(self) -> None:
        self._graph = Graph(files.packaged(files.DETECTOR))

    def __call__(self, page: Grey) -> Grey:
        """From 0 to 255 for each place, at the size that suits the writing."""
        scale = min(math.sqrt(_PIXELS / page.size), 2, 3000 / max(page.shape))
        found = self._at(page, scale)
        thickness = usual_thickness(list(bands(found)))
        if thickness and not _THINNEST < thickness < _THICKEST:
            largest = min(math.sqrt(_MOST_PIXELS / page.size), 4, 3000 / max(page.shape))
            return self._at(page, min(scale * _BEST / thickness, largest))
        return found

    def _at(self, page: Grey, scale: float) -> Grey:
        height, width = (max(1, round(side * scale)) for side in page.shape)
        small = cv2.resize(
            page, (width, height), interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
        )
        below, right = (_MARGIN + -(side + 2 * _MARGIN) % 32 for side in (height, width))
        padded = np.pad(small, ((_MARGIN, below), (_MARGIN, right)), constant_values=np.median(small))
        strips = math.ceil(small.size / _STRIP_PIXELS)
        step = 32 * math.ceil(len(padded) / strips / 32)
        parts = []
        for top in range(0, len(padded), step):
            start = max(top - _OVERLAP, 0)
            strip = padded[start : top + step + _OVERLAP].astype(np.float32) / 127.5 - 1
            parts.append(self._graph(np.repeat(strip[None, None], 3, 1))[0, 0, top - start :][:step])
        return (255 * np.vstack(parts)[_MARGIN:-below, _MARGIN:-right]).astype(np.uint8)


def bands(found: Grey) -> Iterator[Band]:
    count, labels, boxes, _ = cv2.connectedComponentsWithStats((found > 255 * _WRITING).astype(np.uint8))
    for label in range(1, count):
        left, top, width, height, area = boxes[label].tolist()
        window = np.s_[top : top + height, left : left + width]
        mask = labels[window] == label
        if area < 20 or found[window][mask].mean() < 255 * 0.45:
            continue
        moments = cv2.moments(mask.astype(np.uint8))
        wide, tall, mixed = (moments[name] / area for name in ("mu20", "mu02", "mu11"))
        variance = (wide + tall + math.hypot(2 * mixed, wide - tall)) / 2
        angle = math.degrees(math.atan2(2 * mixed, wide - tall) / 2)
        yield Band(mask, left, top, math.sqrt(12 * variance), angle)


def usual_thickness(found: list[Band]) -> float:
    return weighted_median([band.thickness for band in found], [band.length for band in found])


def weighted_median(values: list[float], weights: list[float]) -> float:
    return float(np.quantile(values, 0.5, weights=np.array(weights), method="inverted_cdf")) if values else 0
