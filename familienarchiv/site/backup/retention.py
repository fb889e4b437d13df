"""Which nightly backups stay. It counts the backups there are, and never asks the clock."""

from collections.abc import Callable, Hashable, Sequence
from datetime import datetime

LATEST, DAYS, WEEKS, MONTHS = 3, 7, 5, 12

_PERIODS: list[tuple[int, Callable[[datetime], Hashable]]] = [
    (DAYS, lambda time: time.date()),
    (WEEKS, lambda time: time.isocalendar()[:2]),
    (MONTHS, lambda time: (time.year, time.month)),
]


def positions_to_keep(times: Sequence[datetime]) -> set[int]:
    """Of backups listed from the last made to the first: the latest few, and the last of each period."""
    keep = set(range(len(times))[:LATEST])
    for count, period_of in _PERIODS:
        last_of_period: dict[Hashable, int] = {}
        for position, time in enumerate(times):
            last_of_period.setdefault(period_of(time), position)
        keep.update(list(last_of_period.values())[:count])
    return keep
