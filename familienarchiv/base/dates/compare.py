"""Order, overlap and ages, all by the earliest and latest possible day."""

from dataclasses import dataclass
from datetime import date

from .value import ArchiveDate
from .words import current_words

#: If the dates leave more years open than this, no single age is honest, not even with "etwa".
_WIDEST_AGE_SPAN = 12


@dataclass(frozen=True)
class Age:
    years: int
    qualifier: str = ""  # "roughly", "at-least" or "at-most"

    @property
    def certain(self) -> bool:
        return not self.qualifier

    @property
    def label(self) -> str:
        return current_words().say(self.qualifier, self.years) if self.qualifier else str(self.years)


def certainly_after(a: ArchiveDate, b: ArchiveDate) -> bool:
    return a.earliest is not None and b.latest is not None and a.earliest > b.latest


def overlaps(a: ArchiveDate, b: ArchiveDate) -> bool:
    """Whether both are known and can fall on the same day."""
    return a.known and b.known and not certainly_after(a, b) and not certainly_after(b, a)


def age_at(birth: ArchiveDate, when: ArchiveDate) -> Age | None:
    """None if the person was not yet born, or if the dates say nothing about the age."""
    if not (birth.meaning and when.meaning) or certainly_after(birth, when):
        return None
    least, most = _full_years(birth.latest, when.earliest), _full_years(birth.earliest, when.latest)
    if least is None:
        return None if most is None else Age(most, "at-most")
    if most is None:
        return Age(least, "at-least") if least else None
    if most - least > _WIDEST_AGE_SPAN:
        return None
    if least == most:
        doubted = any(
            meaning.doubt or any(period.hedge for period in meaning.periods)
            for meaning in (birth.meaning, when.meaning)
        )
        return Age(least, "roughly" if doubted else "")
    (born_first, born_last), (first, last) = birth.meaning.days(), when.meaning.days()
    days = ((first - born_first).days + (last - born_last).days) / 2
    # A few days of grace, so that leap days cannot turn 1900 to 1923 into 22 years.
    return Age(min(max(int((days + 3) / 365.2425), least), most), "roughly")


def _full_years(born: date | None, day: date | None) -> int | None:
    if born is None or day is None:
        return None
    return max(day.year - born.year - ((day.month, day.day) < (born.month, born.day)), 0)
