"""Tries the ways to read a wording, from its narrowest part to its widest."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import product
from math import inf
from typing import NamedTuple

from familienarchiv.place.gazetteer import index, words
from familienarchiv.place.gazetteer.candidate import Candidate
from familienarchiv.place.gazetteer.hints import Hint, areas_named, hints_from, is_county, is_current
from familienarchiv.place.gazetteer.records import Area, Name, Rank, Town
from familienarchiv.place.gazetteer.spelling import loose_key, plain_key
from familienarchiv.place.gazetteer.surroundings import EUROPE, OVERSEAS, Surroundings
from familienarchiv.place.gazetteer.weighing import Match, is_sure, weigh
from familienarchiv.place.gazetteer.wording import Link, Part, is_doubtful, parts_of, without, without_title

NEAREST_KILOMETRES = 30
# From this size a town is meant rather than the area named after it: Salzburg, Hannover.
CITY_FROM, LARGE_CITY_FROM = 20_000, 100_000
# A town that weighs less gives way to an area of its name, or to a better known town spelt alike.
OBSCURE, FAINT = 5.0, 0.05
MOST = 20


@dataclass(frozen=True)
class Reading:
    name: str
    hints: list[Hint]
    is_guess: bool = False


class Found(NamedTuple):
    candidates: list[Candidate]
    weight: float  # what a misspelling has to outweigh


def suggest(text: str, near: Surroundings | None = None, limit: int = 5) -> list[Candidate]:
    """The candidates, best first. Only the first can be sure."""
    near = near or Surroundings()
    parts = parts_of(text)
    found, weight = _search(text, parts, near)
    if parts and weight < inf and not (found and found[0].sure):
        guesses = [match for match in _misspelt(parts, near) if match.weight > weight]
        first = [_candidate(match) for match in guesses[:1] if match.weight * FAINT > weight]
        found = first + found + [_candidate(match) for match in guesses]
    by_position: dict[tuple[float, float], Candidate] = {}
    for candidate in found:
        by_position.setdefault((candidate.latitude, candidate.longitude), candidate)
    return list(by_position.values())[:limit]


def locate(text: str, near: Surroundings | None = None) -> Candidate | None:
    """The sure candidate, if there is one."""
    found = _search(text, parts_of(text), near or Surroundings()).candidates
    return found[0] if found and found[0].sure else None


def nearest(latitude: float, longitude: float) -> Candidate | None:
    """The closest town, unless it is more than 30 km away."""
    steps = product((-0.3, 0.3), (-0.5, 0.5))
    towns = {town for up, right in steps for town in index.towns_in_square(latitude + up, longitude + right)}
    distance, town = min(
        ((town.kilometres_to(latitude, longitude), town) for town in towns), default=(0, None)
    )
    return Candidate.of(town) if town and distance <= NEAREST_KILOMETRES else None


def _search(text: str, parts: list[Part], near: Surroundings) -> Found:
    """The candidates of the first part that is found where the later parts say."""
    guessed = Found([], 0.0)
    elsewhere: list[Candidate] = []
    for position, part in enumerate(parts):
        hints = hints_from(parts[position + 1 :])
        areas = _areas(part, hints, near)
        for reading in _readings(parts[position:], hints, is_area=bool(areas)):
            matches = weigh(reading.name, _names(reading.name), reading.hints, near)
            towns = [_candidate(match) for match in matches[:MOST]]
            if not matches or (matches[0].contradicted and not matches[0].pinpointed):
                elsewhere += towns
            elif reading.is_guess:
                guessed = guessed if guessed.candidates else Found(towns, matches[0].weight * FAINT)
            else:
                best = matches[0]
                rivals = [
                    Candidate.of(area.middle) for area in areas if _rivals(area, best.town, hints, position)
                ]
                others = guessed.candidates + elsewhere
                if rivals and (best.weight < OBSCURE or len(hints) > 1 or position or _is_country(hints)):
                    return Found(rivals + towns + others, FAINT if position else inf)
                stands_in = _can_stand_in(parts[:position], part, areas, elsewhere)
                sure = stands_in and not rivals and not is_doubtful(text) and is_sure(matches)
                return Found([replace(towns[0], sure=sure), *towns[1:], *rivals, *others], best.weight)
        if areas:
            middles = [Candidate.of(area.middle) for area in areas]
            if position:
                return Found(guessed.candidates + middles + elsewhere, max(guessed.weight, FAINT))
            return Found(middles + elsewhere, inf)
    return Found(guessed.candidates + elsewhere, guessed.weight)


def _names(name: str) -> list[Name]:
    # "Mätz" is "Metz".
    keys = {loose_key(name), loose_key(name.replace("ä", "e"))}
    return [found for key in sorted(keys) if len(key) > 1 for found in index.names(key)]


def _readings(parts: list[Part], hints: list[Hint], is_area: bool) -> Iterator[Reading]:
    part, *later = parts
    if is_county(part.name):
        return
    if part.whole != part.name:
        beyond = [other for other in later if other.whole not in part.whole]
        yield Reading(part.whole, hints_from(beyond))
    if not part.is_building or len(part.name.split()) > 1 or not later:
        yield Reading(part.name, hints)
    for shorter in (without_title(part.name), without(part.name, words.TOWN_KINDS)):
        if shorter != part.name:
            yield Reading(shorter, hints)
    if part.is_building:
        # "Rouen Cathedral" is in Rouen, but "Hotel Bristol" is not in Bristol.
        if not any(hint.towns for hint in hints):
            town = without(part.name, words.BUILDINGS)
            yield Reading(town, hints, is_guess=town != without(part.name, words.IN_TOWN))
    elif not is_area:
        yield from _readings_of_words(part.name, later, hints)


def _readings_of_words(name: str, later: list[Part], hints: list[Hint]) -> Iterator[Reading]:
    """Two names with no comma between them: "Memphis Tennessee", "Wien-Döbling"."""
    gaps = list(re.finditer(r"[\s-]+", name))[:4]
    halves = [(name[: gap.start()], name[gap.end() :], "-" in gap[0]) for gap in reversed(gaps)]
    for first, rest, _hyphen in halves:
        if any(area.rank is not Rank.VICINITY for area in areas_named(rest)):
            yield Reading(first, hints_from([Part(rest, whole=rest), *later]))
    for first, rest, hyphen in halves:
        if loose_key(first) in _COMMON_KEYS or len(first) < 4:
            continue
        cities = [name for name in _names(first) if name.town.population >= LARGE_CITY_FROM]
        if cities:
            yield Reading(rest, hints_from([Part(first, Link.NEAR, first), *later]))
        yield Reading(first, hints, is_guess=not (hyphen and cities))


_COMMON_KEYS = frozenset(map(loose_key, words.COMMON))


def _areas(part: Part, hints: list[Hint], near: Surroundings) -> list[Area]:
    if len(plain_key(part.name)) < 2:
        return []
    named = areas_named(part.name)
    # An island or a valley will do, if nothing else has the name.
    named = tuple(area for area in named if area.rank is not Rank.VICINITY) or named
    allowed = [area for area in named if all(hint.allows(area.middle) for hint in hints)]
    return sorted(allowed, key=lambda area: (area.rank is Rank.COUNTY, -near.share(area.middle)))


def _rivals(area: Area, town: Town, hints: list[Hint], position: int) -> bool:
    """Whether the area may be meant as well as the town of the same name."""
    if area.rank is Rank.VICINITY:
        return town.country not in EUROPE and town.population < CITY_FROM and not hints
    if any(area.rank is Rank.REGION and area in hint.areas for hint in hints):
        return False  # New York, New York
    if area.rank in (Rank.COUNTRY, Rank.REGION):
        is_state = bool(hints) and town.country in OVERSEAS  # New York, USA
        return is_state or not area.holds(town) or town.population < CITY_FROM
    if position and not hints:
        return not area.holds(town) and town.population < LARGE_CITY_FROM  # Parham, Suffolk
    # "Franklin, Ohio" is a county, and a town in another one.
    narrowed = any(hint.binding for hint in hints) and not any(hint.towns for hint in hints)
    return narrowed and not area.holds(town) and town.population < LARGE_CITY_FROM


def _is_country(hints: list[Hint]) -> bool:
    return any(hint.areas and all(area.rank is Rank.COUNTRY for area in hint.areas) for hint in hints)


def _can_stand_in(skipped: list[Part], part: Part, areas: list[Area], elsewhere: list[Candidate]) -> bool:
    """Whether this town is where the narrower parts are, which the gazetteer does not know."""
    if part.link is Link.DISTRICT:
        return False
    if part.link is Link.NEAR or not skipped or any(other.is_building for other in skipped[-1:]):
        return True
    two_cities = any(other.population >= LARGE_CITY_FROM for other in elsewhere[:1])  # Wien, Berlin
    return part.link is Link.LIST and not areas and not two_cities


def _misspelt(parts: list[Part], near: Surroundings) -> list[Match]:
    """Towns whose name is like the first part, or starts with it."""
    name = parts[0].name
    key = loose_key(name)
    if len(key) < 4 or parts[0].is_building:
        return []
    hints = hints_from(parts[1:])
    matches = []
    shorter = [key[:length] for length in range(max(3, len(key) * 3 // 5), len(key))]  # Wiener, Frankfurtm
    for other in dict.fromkeys(index.longer_keys(key) + index.similar_keys(key) + shorter):
        if other != key:
            names = [found for found in index.names(other) if is_current(found)]
            likeness = 0.3 if other.startswith(key) else SequenceMatcher(None, key, other).ratio() ** 8
            found = weigh(name, names[:MOST], hints, near)
            matches += [replace(match, weight=match.weight * likeness) for match in found]
    return sorted((match for match in matches if not match.contradicted), key=lambda match: -match.weight)


def _candidate(match: Match) -> Candidate:
    return Candidate.of(match.town, match.name.text)
