"""The small chart of the whole Zeitstrahl."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

HEIGHT = 40
_MAX_BARS = 60
_TICK_GAPS = 4


@dataclass(frozen=True)
class Bar:
    first_year: int
    height: int

    @property
    def top(self) -> int:
        return HEIGHT - self.height


@dataclass(frozen=True)
class Overview:
    total: int
    first_year: int
    last_year: int
    years_per_bar: int
    bars: list[Bar]
    #: Years at about equal distances, from the first to the last.
    ticks: list[int]

    @property
    def width(self) -> int:
        return self.bars[-1].first_year + self.years_per_bar - self.first_year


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
    bars = [Bar(year, max(2, round(HEIGHT * math.sqrt(n) / tallest))) for year, n in sorted(totals.items())]
    return Overview(totals.total(), first, last, size, bars, ticks)
