"""Reads towns, names and areas from the gazetteer's file. The first letter of a key tells which it is."""

from difflib import get_close_matches
from functools import cache, lru_cache
from pathlib import Path

from familienarchiv.place.gazetteer.records import Area, Extent, Form, Name, Rank, Source, Town, square_of
from familienarchiv.place.gazetteer.store import Row, Store

FILE = Path(__file__).with_name("gazetteer.bin")
AREA, LABEL, NAME, TOWN = "A", "L", "N", "T"
# These bound the time that a search for misspellings takes.
MOST_BLOCKS, MOST_KEYS = 4, 12
_HARD_AND_SOFT = str.maketrans("bpdtgkfv", "pbtdkgvf")


@cache
def _store() -> Store:
    return Store(FILE)


def _town(row: Row) -> Town:
    name, latitude, longitude, code, population = row
    country, _, state = code.partition(".")
    return Town(name, int(latitude) / 1000, int(longitude) / 1000, country, state, int(population) * 100)


@lru_cache(maxsize=256)
def names(key: str) -> tuple[Name, ...]:
    """The names with this loose key."""
    found = []
    for town_id, kind, text in _store().get(NAME + key):
        town = _town(_store().get(TOWN + town_id)[0])
        found.append(Name(text or town.name, Source(kind[0]), Form(kind[1:]), town))
    return tuple(found)


@lru_cache(maxsize=256)
def areas(key: str) -> tuple[Area, ...]:
    return tuple(
        Area(Rank(rank), _town(middle), tuple(map(Extent.read, extents.split())))
        for rank, extents, *middle in _store().get(AREA + key)
    )


def towns_in_square(latitude: float, longitude: float) -> list[Town]:
    return [_town(row[1:]) for row in _store().starting_with(TOWN + square_of(latitude, longitude))]


def label(code: str, language: str) -> str:
    """The name of a country (`DE`) or state (`DE.02`), in German or else in English."""
    for german, english in _store().get(LABEL + code):
        return german if language.startswith("de") else english
    return ""


def similar_keys(key: str) -> list[str]:
    """Keys that differ from this one in a later letter or two, or in a hard or soft first one."""
    starts = {key, key[0].translate(_HARD_AND_SOFT) + key[1:]}
    close = [other for start in starts for other in _keys_around(start) if abs(len(other) - len(key)) <= 2]
    return get_close_matches(key, close, MOST_KEYS, cutoff=0.8)


def longer_keys(key: str) -> list[str]:
    """Keys that this one may be the start of: first those with a listed name, then the shortest."""
    if len(_store().blocks_of(NAME + key)) > MOST_BLOCKS:
        return []
    rows = _store().starting_with(NAME + key)
    rows = [row for row in rows if not row[2].startswith(Source.OTHER)]
    rows.sort(key=lambda row: (row[2] != Source.LISTED, len(row[0])))
    return list(dict.fromkeys(row[0][1:] for row in rows))[:MOST_KEYS]


def _keys_around(key: str) -> set[str]:
    for length in range(2, len(key) + 1):
        prefix = NAME + key[:length]
        if len(_store().blocks_of(prefix)) <= MOST_BLOCKS:
            return {row[0][1:] for row in _store().starting_with(prefix)}
    return set()
