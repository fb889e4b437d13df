"""The rows for countries, states, former provinces, counties and the vicinities that additions name."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import median

from babel import Locale

from familienarchiv.place.gazetteer import index, words
from familienarchiv.place.gazetteer._build.sources import WITH_VILLAGES, Divisions, Entry, read_list
from familienarchiv.place.gazetteer._build.towns import town_fields
from familienarchiv.place.gazetteer.records import Extent, Rank, Town
from familienarchiv.place.gazetteer.spelling import area_key
from familienarchiv.place.gazetteer.store import Row
from familienarchiv.place.gazetteer.surroundings import EUROPE, OVERSEAS
from familienarchiv.place.gazetteer.wording import Link, parts_of, without

LANGUAGES = ("de", "en", "fr", "nl", "it", "es", "pl", "sv", "da")
# In degrees, around the towns of a county: its edge has none, and borders have moved.
COUNTY_MARGIN, VICINITY_MARGIN = 0.2, 0.3

Countries = dict[str, list[Town]]


def area_rows(entries: list[Entry], divisions: Divisions) -> Iterator[Row]:
    countries: Countries = defaultdict(list)
    for entry in entries:
        countries[entry.town.country].append(entry.town)
    listed = [(Rank[rank], names.split(", "), extents) for rank, names, extents in read_list("regions.txt")]
    for rank, names, extents in listed:
        yield from _rows(names, rank, extents, _towns_in(extents, countries))
    taken = {area_key(name) for rank, names, _ in listed if rank is Rank.COUNTRY for name in names}
    yield from _countries(countries, listed, taken)
    yield from _states(countries, divisions, listed)
    yield from _counties(divisions)
    yield from _vicinities(entries)


def _towns_in(extents: str, countries: Countries) -> list[Town]:
    read = map(Extent.read, extents.split())
    towns = [town for extent in read for town in countries.get(extent.country, []) if extent.holds(town)]
    assert towns, f"No town lies in {extents}"
    return towns


def _rows(names: list[str], rank: Rank, extents: str, towns: list[Town]) -> Iterator[Row]:
    north, east = median(town.latitude for town in towns), median(town.longitude for town in towns)
    central = min(towns, key=lambda town: town.kilometres_to(north, east))
    state = central.state if all(town.state == central.state for town in towns) else ""
    population = sum(town.population for town in towns)
    middle = Town(names[0], north, east, central.country, state, population)
    for key in {area_key(name) for name in names} - {""}:
        yield [index.AREA + key, rank, extents, *town_fields(middle)]


def _countries(countries: Countries, listed: list[tuple[Rank, list[str], str]], taken: set[str]) -> Iterator[Row]:
    territories = [Locale(language).territories for language in LANGUAGES]
    for code, towns in countries.items():
        names = [known[code] for known in territories if code in known]
        yield [index.LABEL + code, *names[:2]]
        # A listed country reaches as far as it once did, under each of its names.
        former = (extents for rank, names_, extents in listed if rank is Rank.COUNTRY and names_[0] == names[0])
        if others := [name for name in names if area_key(name) not in taken]:
            yield from _rows(others, Rank.COUNTRY, next(former, code), towns)


def _states(countries: Countries, divisions: Divisions, listed: list[tuple[Rank, list[str], str]]) -> Iterator[Row]:
    german = {extents: names[0] for _, names, extents in reversed(listed)}
    known = {(area_key(name), extents) for _, names, extents in listed for name in names}
    states = defaultdict(list)
    for country, towns in countries.items():
        for town in towns:
            states[f"{country}.{town.state}"].append(town)
    for code, towns in states.items():
        if name := divisions.names.get(code):
            yield [index.LABEL + code, german.get(code, name), name]
            names = [name, without(name, words.AREA_KINDS)]
            if (area_key(name), code) not in known and code[:2] in WITH_VILLAGES:
                yield from _rows(names, Rank.REGION if code[:2] in OVERSEAS else Rank.PROVINCE, code, towns)


def _counties(divisions: Divisions) -> Iterator[Row]:
    for code, towns in divisions.counties.items():
        country, state, _ = code.split(".", 2)
        name = divisions.names.get(code)
        # Elsewhere the second level is the municipality, or no family's papers name it.
        if name and country in (EUROPE | OVERSEAS) - {"RO", "RU", "BG", "NL", "HR", "SI"}:
            extent = f"{country}.{state}@{_box(towns, COUNTY_MARGIN)}"
            bare = without(name, words.AREA_KINDS)
            for row in _rows([bare], Rank.COUNTY, extent, towns):
                row[3] = name
                yield row


def _vicinities(entries: list[Entry]) -> Iterator[Row]:
    """The towns called "… an der Warthe" tell where the Warthe is."""
    bearers = defaultdict(set)
    for entry in entries:
        if entry.town.country in EUROPE:
            for name in [entry.town.name, *entry.listed_names, *entry.other_names]:
                for addition in _additions(name):
                    bearers[addition].add(entry.town)
    for addition, towns in bearers.items():
        if len(towns) > 1:
            boxes = {f"{town.country}@{_box([town], VICINITY_MARGIN)}" for town in towns}
            yield from _rows([addition], Rank.VICINITY, " ".join(sorted(boxes)), sorted(towns))


def _additions(name: str) -> list[str]:
    german = (" an ", " am ", " im ", " in ", " ob ", " auf ", "(", "/")
    if not any(link in name for link in german):
        return []
    return [part.name for part in parts_of(name)[1:] if part.link is not Link.NEAR and len(part.name) > 2]


def _box(towns: Iterable[Town], margin: float) -> str:
    norths, easts = zip(*((town.latitude, town.longitude) for town in towns), strict=True)
    edges = min(norths) - margin, min(easts) - 1.5 * margin, max(norths) + margin, max(easts) + 1.5 * margin
    return ",".join(f"{edge:.1f}" for edge in edges)
