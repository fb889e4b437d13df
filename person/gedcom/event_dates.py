"""Reads the DATE line of an event."""

from functools import lru_cache
from typing import NamedTuple

from familienarchiv.base.dates import UNKNOWN, ArchiveDate, read_gedcom_date, to_gedcom
from familienarchiv.base.errors import DomainError
from person.gedcom.lines import Fate, Node, one_line

PHRASE_TAGS = ("PHRASE", "_PHRASE")


class EventDate(NamedTuple):
    value: ArchiveDate = UNKNOWN
    #: As the file has it.
    text: str = ""
    #: Why it could not be read; `value` then holds the wording.
    problem: str = ""


NO_DATE = EventDate()


def read_event_date(line: Node | None) -> EventDate:
    if line is None:
        return NO_DATE
    text = one_line(line.value)
    if line.children and (phrase := line.text(*PHRASE_TAGS)):
        exact = _read(phrase)
        # A phrase replaces the value only where the value is GEDCOM's nearest form of it.
        if not text or (exact.value.known and text in _spellings(exact.value)):
            for child in line.all(*PHRASE_TAGS):
                child.fate = Fate.QUIET
            return exact
    return _read(text, "7" if line.inclusive else "5.5.1")


def in_words(line: Node | None) -> str:
    date = read_event_date(line)
    return german_label(date.value) or date.text


def _read(text: str, version: str = "5.5.1") -> EventDate:
    bracketed = text.startswith("(") and text.endswith(")") and ("„" in text or "(" not in text[1:])
    text = text[1:-1].strip() if bracketed else text
    try:
        return _readable(text, version)
    except DomainError as refusal:
        return EventDate(ArchiveDate.unreadable(text), text, refusal.message)


# Dates repeat, and a shared value works out its bounds and its sort key only once.
@lru_cache(maxsize=8192)
def _readable(text: str, version: str) -> EventDate:
    return EventDate(read_gedcom_date(text, version=version), text)


def _spellings(value: ArchiveDate) -> tuple[str, str]:
    return to_gedcom(value, version="7")[0], to_gedcom(value, version="5.5.1")[0]


german_label = lru_cache(maxsize=4096)(ArchiveDate.german_label)
