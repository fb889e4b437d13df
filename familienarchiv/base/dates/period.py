"""One named stretch of time: a day, a month, "Ende März 1901", "Pfingsten 1917", the 1920s."""

from datetime import date
from typing import NamedTuple

from .calendars import GREGORIAN, add_days, add_months, days_in_month, months_in_year, to_date
from .feasts import FEASTS, feast_days

SEASONS = {"spring": 3, "summer": 6, "autumn": 9, "winter": 12}
# "Winter 1946" does not say which of the two winters that touch 1946 it means.
EITHER_WINTER, DECADE, CENTURY = "either-winter", "decade", "century"
TURN_OF_YEAR = "turn-of-year"
_FIRST_MONTH_AND_LENGTH = {
    TURN_OF_YEAR: (12, 2),
    "": (1, 12),
    EITHER_WINTER: (1, 14),
    DECADE: (1, 120),
    CENTURY: (1, 1200),
    **{season: (month, 3) for season, month in SEASONS.items()},
}
NAMES = (_FIRST_MONTH_AND_LENGTH.keys() - {""}) | FEASTS.keys()

# Which of how many equal pieces.
PARTS = {
    "early": (1, 3),
    "mid": (2, 3),
    "late": (3, 3),
    **{f"half-{n}": (n, 2) for n in (1, 2)},
    **{f"third-{n}": (n, 3) for n in (1, 2, 3)},
    **{f"quarter-{n}": (n, 4) for n in (1, 2, 3, 4)},
}
ABOUT, ESTIMATED, CALCULATED = HEDGES = ("about", "estimated", "calculated")
_SLACK_DAYS = 3


def looks_shortened(year: int) -> bool:
    """Whether people write this for a later year: 14 and 914 for 1914, or 191 for an illegible 191x."""
    return year < 210 or 850 <= year < 1000


class Period(NamedTuple):
    year: int  # of a decade, a century or a winter: its first
    month: int = 0
    day: int = 0
    name: str = ""  # one of NAMES
    part: str = ""  # one of PARTS
    hedge: str = ""  # one of HEDGES
    calendar: str = GREGORIAN
    dual: bool = False  # written "1731/32"; `year` is the later one

    @classmethod
    def of_day(cls, day: date) -> "Period":
        return cls(day.year, day.month, day.day)

    @property
    def is_plain(self) -> bool:
        """A Gregorian day, month or year, and nothing else."""
        return not (self.name or self.part or self.calendar or self.dual)

    def days(self) -> tuple[date, date]:
        """The first and last day named. Raises ValueError if there are none."""
        if self.day:
            day = to_date(self.calendar, self.year, self.month, self.day)
            return day, day
        if self.name in FEASTS:
            return feast_days(self.name, self.year, self.calendar)
        if self.month:
            return self._days_of_month()
        return self._days_of_months()

    def bounds(self) -> tuple[date, date]:
        """`days`, with slack on both sides where the period is hedged."""
        first, last = self.days()
        if not self.hedge:
            return first, last
        length = (last - first).days
        if length < 20:
            return add_days(first, -_SLACK_DAYS), add_days(last, _SLACK_DAYS)
        months = 1 if length < 300 else 12
        return add_months(first, -months), add_months(last, months)

    def _days_of_month(self) -> tuple[date, date]:
        index, pieces = PARTS.get(self.part, (1, 1))
        first = 30 * (index - 1) // pieces + 1
        last = (
            days_in_month(self.calendar, self.year, self.month) if index == pieces else 30 * index // pieces
        )
        return (
            to_date(self.calendar, self.year, self.month, first),
            to_date(self.calendar, self.year, self.month, last),
        )

    def _days_of_months(self) -> tuple[date, date]:
        per_year = months_in_year(self.calendar)
        month, length = _FIRST_MONTH_AND_LENGTH[self.name] if self.name else (1, per_year)
        index, pieces = PARTS.get(self.part, (1, 1))
        step = 12 if self.name in (DECADE, CENTURY) else 1
        skipped = round(length // step * (index - 1) / pieces) * step
        reached = max(round(length // step * index / pieces) * step, skipped + 1)
        origin = self.year * per_year + month - 1
        year, before = divmod(origin + skipped, per_year)
        first = to_date(self.calendar, year, before + 1, 1)
        year, before = divmod(origin + reached - 1, per_year)
        if year > date.max.year:
            return first, date.max
        return first, to_date(self.calendar, year, before + 1, days_in_month(self.calendar, year, before + 1))
