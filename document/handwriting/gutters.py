"""Parts the lines that the detector has run together across a gutter or into a marginal note."""

from collections.abc import Iterator

import numpy as np

from document.handwriting.layers import Array
from document.handwriting.tracks import Gutter, Track, join_neighbours

_FEWEST_LINES = 5


def whole_lines(tracks: list[Track], pitch: float, ink: Array) -> list[Track]:
    """Cut at gutters, and joined across the gaps between words."""
    gutters = [*_lanes(tracks, pitch, ink), *_edges_of_text(tracks, pitch, ink)]
    for gutter in gutters:
        tracks = [part for track in tracks for part in _cut_at(gutter, track, pitch, ink)]
    return join_neighbours(tracks, pitch, 1.5 * pitch, gutters)


def _lanes(tracks: list[Track], pitch: float, ink: Array) -> Iterator[Gutter]:
    """Upright lanes that few lines cross, and that many begin at or have a gap in."""
    crossing = np.zeros((len(tracks), ink.shape[1]), bool)
    respecting = np.zeros_like(crossing)
    reach = int(pitch)
    for row, track in enumerate(tracks):
        crossing[row, track.left : track.right] = _written(track, pitch, ink)
        respecting[row, max(track.left - reach, 0) : max(track.right - reach, track.left)] = True
    respecting &= ~crossing
    middles = np.array([track.middle for track in tracks])[:, None]
    tops = np.where(respecting, middles, np.inf).min(0) - pitch
    bottoms = np.where(respecting, middles, -np.inf).max(0) + pitch
    crossed = (crossing & (middles > tops) & (middles < bottoms)).sum(0)
    support = respecting.sum(0)
    # The gaps between the words of a few lines may lie above one another by chance.
    scores = np.where(crossed <= 0.4 * (support - _FEWEST_LINES - 1), support - 2 * crossed, 0)
    while scores.max() > 0:
        best = np.flatnonzero(scores == scores.max())
        best = best[best < best[0] + pitch]
        x = int(best[len(best) // 2])
        yield Gutter(x, tops[x], bottoms[x])
        scores[max(x - 2 * reach, 0) : x + 2 * reach + 1] = 0


def _edges_of_text(tracks: list[Track], pitch: float, ink: Array) -> Iterator[Gutter]:
    """Where most lines begin. What juts far out to the left of that is a note."""
    lefts = np.array([track.left for track in tracks if track.length > 5 * pitch])
    if len(lefts) < _FEWEST_LINES:
        return
    together = max((lefts[np.abs(lefts - left) < 0.5 * pitch] for left in lefts), key=len)
    x = int(np.median(together) - 0.2 * pitch)
    jutting = [track for track in tracks if track.left < x - 1.5 * pitch and track.right > x + pitch]
    apart = sum(_gap_near(x, track, pitch, ink) is not None for track in jutting)
    if len(together) >= max(_FEWEST_LINES, len(jutting)) and apart >= len(jutting) / 2:
        yield from (Gutter(x, one.at(x) - pitch / 2, one.at(x) + pitch / 2) for one in jutting)


def _written(track: Track, pitch: float, ink: Array) -> Array:
    """For each of the track's columns, whether there is writing in it or just beside it."""
    rows = track.heights.astype(int) + np.arange(-int(0.2 * pitch), int(0.2 * pitch) + 1)[:, None]
    amounts = np.maximum(ink[rows.clip(0, len(ink) - 1), np.arange(track.left, track.right)] - 0.1, 0).sum(0)
    reach = max(1, int(0.15 * pitch))
    amounts = np.convolve(amounts, np.ones(2 * reach + 1))[reach:-reach]
    return np.asarray(amounts > 0.2 * amounts.mean())


def _cut_at(gutter: Gutter, track: Track, pitch: float, ink: Array) -> tuple[Track, ...]:
    x = gutter.x
    if not (gutter.top <= track.at(x) <= gutter.bottom and track.left + pitch < x < track.right - pitch):
        return (track,)
    if (gap := _gap_near(x, track, pitch, ink)) is not None:
        return track.split(gap)
    # A word that merely juts out stays with its line.
    return track.split(x) if min(x - track.left, track.right - x) > 3 * pitch else (track,)


def _gap_near(x: int, track: Track, pitch: float, ink: Array) -> int | None:
    gaps = np.flatnonzero(~_written(track, pitch, ink)) + track.left
    return min(gaps[np.abs(gaps - x) < 0.5 * pitch].tolist(), key=lambda gap: abs(gap - x), default=None)
