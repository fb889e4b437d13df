"""Writes a date as a GEDCOM date value."""

from datetime import date
from typing import Literal

from .calendars import FRENCH, GREGORIAN, HEBREW, JULIAN, add_days
from .labels import full_label
from .meaning import Meaning, Relation, ends_of
from .period import ABOUT, CALCULATED, ESTIMATED, Period
from .reader import read_gedcom_date
from .value import ArchiveDate
from .words import GEDCOM_MONTHS, GERMAN

Version = Literal["5.5.1", "7"]
_CALENDARS = {GREGORIAN: "GREGORIAN", JULIAN: "JULIAN", FRENCH: "FRENCH_R", HEBREW: "HEBREW"}
_HEDGES = {ABOUT: "ABT", ESTIMATED: "EST", CALCULATED: "CAL"}
_KEYWORDS = {Relation.BEFORE: "BEF", Relation.AFTER: "AFT", Relation.FROM: "FROM", Relation.UNTIL: "TO"}


def to_gedcom(value: ArchiveDate, *, version: Version) -> tuple[str, str]:
    """The nearest date value, and a phrase that reads back exactly where the value does not.

    An unknown date has no value. Version 5.5.1 has no PHRASE line: there the caller places the phrase.
    """
    if not (meaning := value.meaning):
        return "", GERMAN.say("quoted", value.wording) if value.wording else ""
    payload = _payload(meaning, version)
    # Many readers take BEF and AFT as 5.5.1 does, whatever the file's version.
    is_exact = read_gedcom_date(payload) == read_gedcom_date(payload, version=version) == value
    return payload, "" if is_exact else full_label(meaning, GERMAN)


def _payload(meaning: Meaning, version: Version) -> str:
    relation, period = meaning.relation, meaning.periods[0]
    start, end = _ends(period)[0], _ends(meaning.periods[-1])[1]
    if end.days()[1] < meaning.days()[1]:  # "1914 oder Mai 1914"
        end = Period.of_day(meaning.days()[1])
    first, last = _date(start, version), _date(end, version)
    if relation is Relation.SPAN:
        return f"FROM {first} TO {last}"
    if version == "7" and relation in (Relation.BEFORE, Relation.AFTER) and not period.hedge:
        before = relation is Relation.BEFORE
        return f"{_KEYWORDS[relation]} {_date(_beside(start if before else end, before=before), version)}"
    if relation in _KEYWORDS:
        return f"{_KEYWORDS[relation]} {first if relation in (Relation.BEFORE, Relation.FROM) else last}"
    if relation is Relation.NOT_BEFORE:
        return f"{'AFT' if version == '7' else 'FROM'} {first}"
    if relation is Relation.NOT_AFTER:
        return f"{'BEF' if version == '7' else 'TO'} {last}"
    if relation is not Relation.IN or first != last:
        return f"BET {first} AND {last}"
    if period.hedge or meaning.doubt:
        return f"{_HEDGES[period.hedge or ABOUT]} {first}"
    return first


def _beside(period: Period, *, before: bool) -> Period:
    """The neighbouring day, month or year, since version 7 includes the date that BEF and AFT name."""
    if not period.is_plain or not date.min.year < period.year < date.max.year:
        return period
    first, last = period.days()
    day = add_days(first, -1) if before else add_days(last, 1)
    return Period(day.year, period.month and day.month, period.day and day.day)


def _ends(period: Period) -> tuple[Period, Period]:
    """GEDCOM knows no seasons, feasts or parts, only the days, months or years at their ends."""
    if not (period.name or period.part):
        return period, period
    return ends_of(*period.days())


def _date(period: Period, version: Version) -> str:
    calendar = _CALENDARS[period.calendar]
    escape = calendar if version == "7" else f"@#D{calendar.replace('_', ' ')}@"
    months = GEDCOM_MONTHS.get(period.calendar, GEDCOM_MONTHS[GREGORIAN])
    year = f"{period.year:03}"
    if period.dual and version != "7" and not period.calendar:
        year = f"{period.year - 1}/{period.year % 100:02}"
    parts = (period.calendar and escape, period.day, period.month and months[period.month - 1], year)
    return " ".join(str(part) for part in parts if part)
