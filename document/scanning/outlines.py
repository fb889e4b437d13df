"""Finds four-sided shapes in a picture, and fits them to its edges. Runs in the child process.

Pictures are in Lab colours with the writing smoothed away. An outline is four points in pixels, clockwise.
"""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

#: Of the picture's area.
_SMALLEST_SHAPE = 0.08
_MOST_EDGES = 6
_PROBES = 48
#: In pixels: how far from a side its edge is looked for, and how far an edge may stray from a straight line.
_REACH, _STRAY = 7, 2.5
_FAINTEST_EDGE = 5


class Outline(NamedTuple):
    points: Array
    #: For each side, the share of its length along which the picture has an edge.
    support: list[float]


def outlines_in(picture: Array) -> Iterator[Outline]:
    """The largest first."""
    rough: list[Array] = []
    for shape in _shapes(picture):
        points = _four_sides(shape, picture.shape[1::-1])
        if points is not None and not any(np.abs(points - known).max() < _STRAY for known in rough):
            rough.append(points)
    colours = picture.astype(np.float32)
    for points in sorted(rough, key=area_of, reverse=True):
        if outline := _fitted(points, colours):
            yield outline


def area_of(points: Array) -> float:
    return float(cv2.contourArea(points.astype(np.float32)))


def _shapes(picture: Array) -> Iterator[Array]:
    """Convex hulls. No one way of telling paper from table works on every table, so several are tried."""
    smallest = _SMALLEST_SHAPE * picture.shape[0] * picture.shape[1]
    for mask in _masks(picture):
        solid = cv2.morphologyEx(mask, cv2.MORPH_OPEN, np.ones((9, 9)))
        contours, _ = cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        yield from (cv2.convexHull(contour) for contour in contours if cv2.contourArea(contour) > smallest)


def _masks(picture: Array) -> Iterator[Array]:
    lightness, green_red, blue_yellow = cv2.split(picture)
    level, lighter = cv2.threshold(lightness, 0, 255, cv2.THRESH_OTSU)
    yield lighter
    level, _ = cv2.threshold(np.maximum(lightness[::4, ::4], int(level)), 0, 255, cv2.THRESH_OTSU)
    lightest = cv2.threshold(lightness, level, 255, cv2.THRESH_BINARY)[1]
    yield lightest
    # Without the light squares of a cloth.
    yield cv2.morphologyEx(lightest, cv2.MORPH_OPEN, np.ones((45, 45)))
    for channel in (green_red, blue_yellow):
        above = cv2.threshold(channel, 0, 255, cv2.THRESH_OTSU)[1]
        yield above
        yield cv2.bitwise_not(above)
    # What edges enclose, for uneven light and for a table that is nearly as light as the paper.
    for strength in (14, 50):
        edges = cv2.dilate(cv2.Canny(picture, strength / 2, strength), np.ones((3, 3)))
        _, labels, stats, _ = cv2.connectedComponentsWithStats(cv2.bitwise_not(edges), connectivity=4)
        for label in np.argsort(stats[1:, cv2.CC_STAT_AREA])[-2:] + 1:
            yield (labels == label).astype(np.uint8)
        # A fold parts the sheet, so also everything that cannot be reached from the picture's rim.
        outside = np.zeros(len(stats), bool)
        outside[np.concatenate([labels[0], labels[-1], labels[:, 0], labels[:, -1]])] = True
        outside[0] = False
        yield (~outside.take(labels.astype(np.intp))).astype(np.uint8)


def _four_sides(hull: Array, size: tuple[int, ...]) -> Array | None:
    """From the hull's long edges, so that a dog-ear, or a corner outside the picture, does not matter."""
    polygon = cv2.approxPolyDP(hull, 0.008 * cv2.arcLength(hull, True), True)[:, 0].astype(float)
    edges = list(zip(polygon, np.roll(polygon, -1, axis=0), strict=True))
    inner = [edge for edge in edges if not _is_on_rim(np.array(edge), size)]
    if len(inner) < 2:
        return None
    edges = inner if len(inner) >= 4 else edges
    longest = sorted(range(len(edges)), key=lambda index: -np.hypot(*(edges[index][1] - edges[index][0])))
    choices = itertools.combinations(sorted(longest[:_MOST_EDGES]), 4)
    found = (_crossings([edges[index] for index in choice]) for choice in choices)
    return min((points for points in found if points is not None), key=area_of, default=None)


def _is_on_rim(edge: Array, size: tuple[int, ...]) -> bool:
    return bool((edge <= 2).all(axis=0).any() or (edge >= np.array(size) - 3).all(axis=0).any())


def _crossings(sides: list[tuple[Array, Array]]) -> Array | None:
    """Where each side meets the one before, from the top left. None unless that is roughly a rectangle."""
    points = []
    for (start, end), (other_start, other_end) in zip(sides, [sides[-1], *sides[:-1]], strict=True):
        along, other = end - start, other_end - other_start
        turn = _cross(other, along)
        if turn <= 0.6 * np.hypot(*along) * np.hypot(*other):
            return None
        points.append(other_start + other * _cross(start - other_start, along) / turn)
    directions = np.roll(points, -1, axis=0) - points
    top = np.argmin(np.abs(np.arctan2(directions[:, 1], directions[:, 0])))
    return np.roll(points, -top, axis=0)


def _cross(one: Array, other: Array) -> float:
    return float(one[0] * other[1] - one[1] * other[0])


def _fitted(points: Array, colours: Array) -> Outline | None:
    fits = [_fitted_side(points[index], points[(index + 1) % 4], colours) for index in range(4)]
    fitted = _crossings([side for side, _ in fits])
    return None if fitted is None else Outline(fitted, [support for _, support in fits])


def _fitted_side(start: Array, end: Array, colours: Array) -> tuple[tuple[Array, Array], float]:
    """Probes across the side for the strongest change of colour, and lays a line along what they find."""
    along = end - start
    outwards = np.array([along[1], -along[0]]) / max(np.hypot(*along), 1)
    shares, steps = np.linspace(0.04, 0.96, _PROBES), np.arange(-_REACH, _REACH + 0.1, 0.5)
    places = (start + shares[:, None, None] * along + steps[None, :, None] * outwards).astype(np.float32)
    probes = cv2.remap(colours, places[..., 0], places[..., 1], cv2.INTER_LINEAR, None, cv2.BORDER_REPLICATE)
    change = np.linalg.norm(probes[:, 4:] - probes[:, :-4], axis=2)
    offsets, clear = steps[2:-2][change.argmax(axis=1)], change.max(axis=1) >= _FAINTEST_EDGE
    middles = places[:, len(steps) // 2]
    visible = ((middles >= 1) & (middles <= np.array(colours.shape[1::-1]) - 2)).all(axis=1)
    on_edge = clear & visible
    for tolerance in (2 * _STRAY, _STRAY, _STRAY):
        if on_edge.sum() < _PROBES / 4:
            return (start, end), 0
        slope, shift = np.polyfit(shares[on_edge], offsets[on_edge], 1)
        stray = offsets - (slope * shares + shift)
        on_edge = clear & visible & (np.abs(stray) <= tolerance)
    if not on_edge.any():
        return (start, end), 0
    # Paper bulges, and writing may run to its very edge.
    shift += np.percentile(stray[on_edge], 70)
    side = (start + shift * outwards, end + (shift + slope) * outwards)
    return side, float(on_edge.sum() / max(visible.sum(), _PROBES / 2))
