"""A text with a date before or after it: "Lehrer (1905–1930)", "seit 1920 Kiel", "1923 nach Amerika"."""

import datetime
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from familienarchiv.base.dates import read_date
from familienarchiv.base.dates.lexicon import LEXICON, word_key
from familienarchiv.base.errors import DomainError

_LONGEST, _MOST_WORDS = 300, 9
_YEAR = re.compile(r"(?<!\d)(?:1[5-9]|20)\d\d(?!\d)")
_WORD = re.compile(r"[^\W\d_]+")
_HOUSE_NUMBER = re.compile(r"\d{1,3}[a-z]?[, ]")
_BETWEEN = " ,:;–—-"


class Dated(NamedTuple):
    text: str
    date: str = ""


def items_of(cell: str) -> list[str]:
    """A line or a semicolon begins the next; a comma only where each side has its year."""
    items: list[str] = []
    for line in re.split(r"[\n;](?![^()]*\))", cell):
        parts = line.split(",")
        items += parts if all(map(_YEAR.search, parts)) else [line]
    return [" ".join(item.split()) for item in items if any(map(str.isalnum, item))]


@lru_cache(maxsize=2**12)
def split_date(item: str, *, is_address: bool = False) -> Dated:
    """Where no date stands apart from the rest, all of it is text."""
    if len(item) > _LONGEST or not _YEAR.search(item):
        return Dated(item)
    for text, date in _cuts(item.split()):
        text, date = text.strip(_BETWEEN), date.strip(" ,:;")
        if date.startswith("(") and date.endswith(")"):
            date = date[1:-1]
        if is_address and text and item.endswith(date) and _HOUSE_NUMBER.match(date):
            continue
        if not _YEAR.search(text) and text.count("(") == text.count(")") and _is_date(date):
            return Dated(text, date)
    return Dated(item)


def _cuts(words: list[str]) -> Iterator[Dated]:
    """The longest date first."""
    for count in range(min(len(words), _MOST_WORDS), 0, -1):
        # "2000 Hamburg" is an address.
        if count > 1 or len(words) == 1 or not re.fullmatch(r"20\d\d", words[0]):
            yield Dated(" ".join(words[count:]), " ".join(words[:count]))
        yield Dated(" ".join(words[:-count]), " ".join(words[-count:]))


def _is_date(text: str) -> bool:
    words = _WORD.findall(text)
    if not _YEAR.search(text) or not all(map(_is_date_word, words)):
        return False
    # The "nach" of "1923 nach Amerika" belongs to the text.
    if not re.search(r"[\d?]$|\der(?: Jahre)?$", text):
        return False
    try:
        year = read_date(text).year
    except DomainError:
        return False
    return bool(year and year <= datetime.date.today().year)


def _is_date_word(word: str) -> bool:
    return len(word) > 1 and (word_key(word),) in LEXICON
