"""The small chart of the whole Zeitstrahl."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

HEIGHT = 40
_MAX_BARS = 60
_TICK_GAPS = 4


@dataclass(frozen=True)
class Overview:
    total: int
    first_year: int
    last_year: int
    #: In years.
    width: int
    #: An SVG path, with years from left to right.
    bars: str
    #: Years at about equal distances, from the first to the last.
    ticks: list[int]


def overview(counts: Mapping[int, int]) -> Overview | None:
    """`counts` are entries by year."""
    if not counts:
        return None
    first, last = min(counts), max(counts)
    size = (last - first) // _MAX_BARS + 1
    digits = -1 if last - first >= 100 else 0
    between = (round(first + (last - first) * gap // _TICK_GAPS, digits) for gap in range(1, _TICK_GAPS))
    ticks = sorted({first, *between, last})
    totals: Counter[int] = Counter()
    for year, count in counts.items():
        totals[year - (year - first) % size] += count
    # By the root, so that a year with one birth still shows beside a year with hundreds of letters.
    tallest = math.sqrt(max(totals.values()))
    heights = {year: max(2, round(HEIGHT * math.sqrt(count) / tallest)) for year, count in totals.items()}
    bars = "".join(f"M{year} {HEIGHT}v-{height}h{size}v{height}z" for year, height in heights.items())
    return Overview(totals.total(), first, last, max(totals) + size - first, bars, ticks)
