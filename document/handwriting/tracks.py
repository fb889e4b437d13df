"""The middle of each line of writing, traced through the detector's bands."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from document.handwriting.detection import Band, weighted_median
from document.handwriting.layers import Array


@dataclass(frozen=True, eq=False)
class Track:
    #: The height of the line's middle in each column from `left` on.
    heights: Array
    left: int
    thickness: float

    @property
    def right(self) -> int:
        return self.left + len(self.heights)

    @property
    def length(self) -> int:
        return len(self.heights)

    @cached_property
    def middle(self) -> float:
        return float(self.heights.mean())

    def at(self, x: float) -> float:
        return float(self.heights[min(max(int(x) - self.left, 0), self.length - 1)])

    def below(self, other: "Track") -> float:
        """How far, where the two are nearest. Lines bend, so their means would mislead."""
        x = (max(self.left, other.left) + min(self.right, other.right)) / 2
        return self.at(x) - other.at(x)

    def overlap(self, other: "Track") -> int:
        """Negative for a gap."""
        return min(self.right, other.right) - max(self.left, other.left)

    def split(self, x: int) -> tuple["Track", "Track"]:
        before, after = np.split(self.heights, [x - self.left])
        return Track(before, self.left, self.thickness), Track(after, x, self.thickness)

    def joined(self, other: "Track") -> "Track":
        """With a track that ends further right."""
        columns = np.concatenate([np.arange(self.left, self.right), np.arange(other.left, other.right)])
        columns, first = np.unique(columns, return_index=True)
        heights = np.concatenate([self.heights, other.heights])[first]
        thickness = np.average([self.thickness, other.thickness], weights=[self.length, other.length])
        return Track(
            np.interp(np.arange(self.left, other.right), columns, heights), self.left, float(thickness)
        )


@dataclass(frozen=True)
class Gutter:
    x: int
    top: float
    bottom: float

    def parts(self, left: Track, right: Track, pitch: float) -> bool:
        return (
            left.right - pitch <= self.x <= right.left + pitch and self.top <= right.at(self.x) <= self.bottom
        )


def trace(band: Band, usual: float) -> list[Track]:
    """One track, or several where the bands of lines have run together."""
    edges = np.diff(band.mask.astype(np.int8), axis=0, prepend=0, append=0).T
    (columns, tops), (_, bottoms) = np.nonzero(edges == 1), np.nonzero(edges == -1)
    forks = np.count_nonzero(np.diff(columns) == 0) > 2 * usual
    if not forks:
        rows = np.arange(len(band.mask))[:, None]
        sizes = band.mask.sum(0)
        middles = (band.mask * rows).sum(0) / sizes + band.top + 0.5
        return [Track(middles, band.left, float(np.median(sizes)))]

    thickest = 1.6 * np.median(bottoms - tops)
    pieces: list[list[tuple[int, int, int]]] = []
    ending: dict[int, list[list[tuple[int, int, int]]]] = {}
    for x, top, bottom in zip(columns.tolist(), tops.tolist(), bottoms.tolist(), strict=True):
        if bottom - top > thickest:
            continue
        before = (one for one in ending.get(x - 1, ()) if one[-1][0] < x)
        piece = next((one for one in before if abs(sum(one[-1][1:]) - top - bottom) < 0.7 * usual), [])
        if not piece:
            pieces.append(piece)
        piece.append((x, top, bottom))
        ending.setdefault(x, []).append(piece)
    runs = (np.array(piece) for piece in pieces if len(piece) > usual)
    return [
        Track(
            run[:, 1:].mean(1) + band.top, int(run[0, 0]) + band.left, float(np.median(np.diff(run[:, 1:])))
        )
        for run in runs
    ]


def line_pitch(tracks: list[Track]) -> float:
    """The usual distance from one line to the next, though at most as much as the writing's size explains."""
    lengths: list[float] = [track.length for track in tracks]
    thickness = weighted_median([track.thickness for track in tracks], lengths)
    steps = []
    for track in tracks:
        distances = (other.below(track) for other in tracks if other.overlap(track) > 0)
        steps.append(min((distance for distance in distances if distance > thickness), default=np.inf))
    return min(weighted_median(steps, lengths), 4 * thickness)


def join_neighbours(
    tracks: list[Track], pitch: float, widest_gap: float, gutters: list[Gutter]
) -> list[Track]:
    """Mends lines that were found in pieces. A gutter is never crossed."""
    joined: list[Track] = []
    for track in sorted(tracks, key=lambda one: one.left):
        fitting = [
            other
            for other in joined
            if -other.overlap(track) < widest_gap
            and abs(track.below(other)) < 0.42 * pitch
            and not any(gutter.parts(other, track, pitch) for gutter in gutters)
        ]
        if not fitting:
            joined.append(track)
            continue
        before = max(fitting, key=lambda other: other.right - 4 * abs(track.below(other)))
        if track.right > before.right:
            joined[joined.index(before)] = before.joined(track)
    return joined
