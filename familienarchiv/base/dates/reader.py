"""The one reader of dates. It never guesses: what it cannot be sure of, it refuses with the cause."""

import re
import unicodedata
from contextlib import suppress
from datetime import date
from functools import lru_cache

from . import refusals
from .completion import ShortYears
from .meaning import Meaning, Precision, Relation
from .parser import parse
from .period import ABOUT, Period
from .refusals import UnreadableDateError
from .value import UNKNOWN, ArchiveDate
from .words import GEDCOM_MONTHS

_LONGEST_DATE, _LONGEST_WITH_NOTE = 300, 1000
_LITERAL = ShortYears(literal=True)
_NO_DATE = re.compile(
    r"[\W_]*(?:o\W*d|o\W*j|s\W*d|s\W*a|n\W*d|k\W*a|n/a|o\W*o\W*(?:u\W*|o\W*)?[dj]|ohne datum|ohne jahr|kein datum"
    r"|undatiert|undat|(?:datum )?unbekannt|unbek|no date|undated|unknown|unk|00\.00\.0000|0000-00-00)?[\W_]*",
    re.IGNORECASE,
)
_QUOTED = r"(?:„(.*)“|“(.*)”)"
_WORDING = re.compile(_QUOTED, re.DOTALL)
_NOTE = re.compile(rf"(.+?) \({_QUOTED}\)")
_WITH_BRACKET = re.compile(r"([^()]+) \(=? ?([^()]+)\)")
_INTERPRETED = re.compile(r"INT ([^()]+) \((.+)\)", re.IGNORECASE)
_OTHER_CALENDAR = re.compile(r"@#D(?:ROMAN|UNKNOWN)@|(?<!\S)_[A-Z]{2}")
_COMMONEST = re.compile(r"(?:(ABT|BEF|AFT) )?(?:(?:([1-9]\d?|0[1-9]) )?([A-Z]{3}) )?([12]\d{3})", re.ASCII)
_MONTHS = {"": 0} | {name: month for month, name in enumerate(GEDCOM_MONTHS[""], 1)}
_RELATIONS = {"ABT": Relation.IN, "BEF": Relation.BEFORE, "AFT": Relation.AFTER}


def read_date(text: str, *, century_start: int | None = None) -> ArchiveDate:
    """Raises INVALID_DATE. `century_start` is the first of the hundred years in which two-digit years fall."""
    return _read(text, ShortYears(century_start=century_start))


def read_gedcom_date(text: str) -> ArchiveDate:
    """As `read_date`, but the year of "FEB 92" is the year 92."""
    return _commonest(text) or _read(text, _LITERAL)


def _commonest(text: str) -> ArchiveDate | None:
    """A short cut past the grammar for the forms that make up nearly all of a GEDCOM file."""
    match = _COMMONEST.fullmatch(text.upper()) if len(text) < 16 else None
    if not match:
        return None
    keyword, day, month, year = match.groups("")
    try:
        first = date(int(year), _MONTHS[month] or 1, int(day or 1))
    except (KeyError, ValueError):
        return None
    if not keyword:
        return ArchiveDate(first, Precision.DAY if day else Precision.MONTH if month else Precision.YEAR)
    period = Period(first.year, _MONTHS[month], int(day or 0), hedge=ABOUT if keyword == "ABT" else "")
    return ArchiveDate.from_meaning(Meaning(_RELATIONS[keyword], (period,)))


def _read(text: str, short_years: ShortYears) -> ArchiveDate:
    text = text.strip()
    if quoted := _WORDING.fullmatch(text):
        return ArchiveDate.unreadable(quoted[1] or quoted[2] or "")
    if len(text) > _LONGEST_WITH_NOTE:
        raise refusals.too_long()
    return _read_short(text, short_years)


@lru_cache(maxsize=2**14)
def _read_short(text: str, short_years: ShortYears) -> ArchiveDate:
    text = _printable(text)
    if _NO_DATE.fullmatch(text):
        return UNKNOWN
    note = ""
    if noted := _NOTE.fullmatch(text):
        text, note = noted[1], noted[2] or noted[3] or ""
    meaning = _interpreted(text, short_years) or _meaning(text, short_years)
    return ArchiveDate.from_meaning(meaning._replace(note="; ".join(filter(None, (meaning.note, note)))))


def _printable(text: str) -> str:
    if not text.isprintable():
        text = "".join(c if c.isprintable() else "" if unicodedata.category(c) == "Cf" else " " for c in text)
    return " ".join(unicodedata.normalize("NFC", text).split())


def _interpreted(text: str, short_years: ShortYears) -> Meaning | None:
    """GEDCOM's `INT 1917 (Pfingsten 1917)`: the phrase if it reads and fits, else the value with the phrase."""
    if not (match := _INTERPRETED.fullmatch(text)):
        return None
    value = _meaning(match[1], short_years)
    with suppress(UnreadableDateError):
        phrase = _read_short(match[2], ShortYears()).meaning
        if phrase and _touch(phrase, value):
            return phrase
    return value._replace(note=match[2])


def _meaning(text: str, short_years: ShortYears) -> Meaning:
    if len(text) > _LONGEST_DATE:
        raise refusals.too_long()
    if _OTHER_CALENDAR.search(text):
        raise refusals.unknown_calendar()
    return _in_two_calendars(text, short_years) or parse(text, short_years)


def _in_two_calendars(text: str, short_years: ShortYears) -> Meaning | None:
    """ "9. November 1799 (18. Brumaire VIII)" says one thing twice; the original is the one to keep."""
    if not (match := _WITH_BRACKET.fullmatch(text)):
        return None
    with suppress(UnreadableDateError):
        one, other = (parse(part, short_years) for part in match.groups())
        originals = [each for each in (one, other) if any(period.calendar for period in each.periods)]
        if len(originals) == 1 and _touch(one, other):
            return originals[0]._replace(doubt=one.doubt or other.doubt)
    return None


def _touch(one: Meaning, other: Meaning) -> bool:
    (start, end), (first, last) = one.days(), other.days()
    return start <= last and first <= end
