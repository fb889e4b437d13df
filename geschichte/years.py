"""Where a letter falls in the years that a Lesereise covers. Places are percentages from the left."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass

from familienarchiv.base.dates import ArchiveDate


@dataclass(frozen=True)
class Mark:
    """A coarse date is as wide as the days that it may mean."""

    start: int
    end: int
    uncertain: bool

    @property
    def middle(self) -> int:
        return (self.start + self.end) // 2


class Years:
    def __init__(self, dates: Iterable[ArchiveDate]) -> None:
        self._days = {date: days for date in dates if (days := _days(date))}
        self._first = min((first for first, _last in self._days.values()), default=datetime.date.min)
        self._last = max((last for _first, last in self._days.values()), default=datetime.date.min)
        self.ticks = sorted({mark.middle for date in self._days if (mark := self.mark(date))})

    @property
    def ends(self) -> tuple[str, str]:
        """The first and the last date as years, or in full where all fall in one year."""
        if not self._days:
            return "", ""
        first = min(self._days, key=lambda date: self._days[date][0])
        last = max(self._days, key=lambda date: self._days[date][1])
        if self._first.year == self._last.year:
            return first.label, last.label
        return first.year_label, last.year_label

    @property
    def label(self) -> str:
        return " – ".join(dict.fromkeys(self.ends))

    def mark(self, date: ArchiveDate) -> Mark | None:
        """None for a letter without a date, and where there is nothing to compare it with."""
        if date not in self._days or len(self._days) < 2 or self._first == self._last:
            return None
        start, end = (
            round(100 * ((day - self._first) / (self._last - self._first))) for day in self._days[date]
        )
        return Mark(start, end, date.uncertain)


def _days(date: ArchiveDate) -> tuple[datetime.date, datetime.date] | None:
    first, last = date.earliest or date.latest, date.latest or date.earliest
    return (first, last) if first and last else None
