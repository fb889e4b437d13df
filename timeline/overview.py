"""The small chart of the whole Zeitstrahl."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

HEIGHT = 40
_MAX_BARS = 70
_MAX_TICKS = 5
_ROUND_STEPS = (1, 2, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000)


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
    #: Round years at equal distances, from the chart's left edge to its right.
    ticks: list[int]

    @property
    def width(self) -> int:
        return self.ticks[-1] - self.ticks[0]


def overview(counts: Mapping[int, int]) -> Overview | None:
    """`counts` are entries by year."""
    if not counts:
        return None
    first, last = min(counts), max(counts)
    step = next(step for step in (*_ROUND_STEPS, 5000) if last // step - first // step < _MAX_TICKS - 1)
    ticks = list(range(first // step * step, last + step + 1, step))
    size = next(
        size for size in _ROUND_STEPS if step % size == 0 and (ticks[-1] - ticks[0]) / size <= _MAX_BARS
    )
    totals: Counter[int] = Counter()
    for year, count in counts.items():
        totals[year // size * size] += count
    # By the root, so that a year with one birth still shows beside a year with hundreds of letters.
    tallest = math.sqrt(max(totals.values()))
    bars = [Bar(year, max(2, round(HEIGHT * math.sqrt(n) / tallest))) for year, n in sorted(totals.items())]
    return Overview(totals.total(), first, last, size, bars, ticks)
