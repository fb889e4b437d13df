"""The flat world that the ground is stored in: Web Mercator, as in the browser."""

from collections.abc import Iterable
from itertools import accumulate
from math import asinh, pi, radians, tan

# A unit is a pixel at zoom 9, about 200 m in Germany.
UNIT_ZOOM = 9
WORLD = 256 * 2**UNIT_ZOOM
SHEET = WORLD // 16
FARTHEST_LATITUDE = 85

Point = tuple[float, float]


def project(latitude: float, longitude: float) -> Point:
    latitude = max(-FARTHEST_LATITUDE, min(FARTHEST_LATITUDE, latitude))
    return WORLD * (longitude + 180) / 360, WORLD * (1 - asinh(tan(radians(latitude))) / pi) / 2


def encode(points: Iterable[Point]) -> str:
    """Whole units in the "encoded polyline" format: each step in groups of five bits, a letter a group."""
    letters = []
    last = (0, 0)
    for x, y in points:
        here = round(x), round(y)
        for step in (here[0] - last[0], here[1] - last[1]):
            bits = ~(step << 1) if step < 0 else step << 1
            while bits >= 32:
                letters.append(chr(63 + (32 | bits & 31)))
                bits >>= 5
            letters.append(chr(63 + bits))
        last = here
    return "".join(letters)


def decode(text: str) -> list[Point]:
    steps = []
    bits = shift = 0
    for letter in text:
        group = ord(letter) - 63
        bits |= (group & 31) << shift
        shift += 5
        if group < 32:
            steps.append(~(bits >> 1) if bits & 1 else bits >> 1)
            bits = shift = 0
    return list(zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True))
