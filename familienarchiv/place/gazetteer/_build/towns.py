"""The rows for towns, and for the names that lead to them."""

import re
from collections import Counter
from collections.abc import Iterator

from familienarchiv.base.text import fold
from familienarchiv.place.gazetteer import index, words
from familienarchiv.place.gazetteer._build.sources import Entry
from familienarchiv.place.gazetteer.records import Form, Source, Town, square_of
from familienarchiv.place.gazetteer.spelling import exact_key, loose_key, plain_key
from familienarchiv.place.gazetteer.store import Row
from familienarchiv.place.gazetteer.surroundings import EUROPE, GERMAN_SPEAKING, OVERSEAS
from familienarchiv.place.gazetteer.weighing import short_forms, words_of

OTHER_NAMES_ELSEWHERE_FROM = 50_000
# Names in lower case are machine transliterations, and those in capitals are airport codes.
_LATIN_NAME = re.compile(r"[A-ZÀ-ÞĀ-ž][A-Za-zÀ-ɏ .()/’'-]*[a-zß-ɏ.)]")
_SEVERAL_WORDS = re.compile(r"[ /,(-]")


def town_fields(town: Town) -> Row:
    """To about 100 m and 100 people."""
    position = [str(round(degrees * 1000)) for degrees in (town.latitude, town.longitude)]
    return [town.name, *position, f"{town.country}.{town.state}", str(round(town.population / 100))]


def town_rows(entries: list[Entry]) -> Iterator[Row]:
    in_square: Counter[str] = Counter()
    for entry in entries:
        square = square_of(entry.town.latitude, entry.town.longitude)
        town_id = f"{square}{in_square[square]:x}"
        in_square[square] += 1
        yield [index.TOWN + town_id, *town_fields(entry.town)]
        for name, source in names_of(entry):
            for key, form in _keys(name, source, entry.town).items():
                yield [index.NAME + key, town_id, source + form, "" if name == entry.town.name else name]


def names_of(entry: Entry) -> Iterator[tuple[str, Source]]:
    """Without those that only write another one more plainly."""
    town = entry.town
    names = [(name, Source.LISTED) for name in entry.listed_names] + [(town.name, Source.OWN)]
    if town.country in EUROPE | OVERSEAS or town.population >= OTHER_NAMES_ELSEWHERE_FROM:
        others = [name for name in entry.other_names if name != town.name and _LATIN_NAME.fullmatch(name)]
        names += [(name, Source.OTHER) for name in sorted(others, key=str.isascii)]
    seen: set[str] = set()
    for name, source in names:
        exact = exact_key(name)
        if exact not in seen:
            yield name, source
        seen |= {exact, plain_key(name)}


def _keys(name: str, source: Source, town: Town) -> dict[str, Form]:
    keys = {loose_key(name): Form.FULL}
    if _SEVERAL_WORDS.search(name):
        for short in dict.fromkeys(short_forms(name)):
            if fold(short) not in words.COMMON:
                keys.setdefault(loose_key(short), Form.SHORT)
        if source is Source.OWN and town.country in EUROPE:
            telling = words_of(name) if town.country in GERMAN_SPEAKING else words_of(name)[:1]
            for word in telling:
                if len(word) > 4 and fold(word) not in words.COMMON:
                    keys.setdefault(loose_key(word), Form.WORD)
    return {key: form for key, form in keys.items() if len(key) > 1}
