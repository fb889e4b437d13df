"""Pins for the map: of many places, or of a numbered path."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from familienarchiv.place.atlas import Pin, browser_data
from familienarchiv.place.columns import Kind
from familienarchiv.place.coordinates import Position
from familienarchiv.place.queries.places import PlaceRef, by_wording, places_of


def pins_of(places: Iterable[PlaceRef]) -> list[Pin]:
    # Hundreds of places have "1 Geburt", and translating is slow.
    counted = cache(Kind.counted)
    return [
        Pin(
            place.name,
            *place.position,
            count=place.count,
            url=place.url,
            detail=", ".join(counted(kind, count) for kind, count in place.kinds.items()),
        )
        for place in places
        if place.position
    ]


@dataclass(frozen=True)
class Path:
    #: Each place with the numbers of its stops. One without a number is not on the line.
    places: Sequence[tuple[PlaceRef, Sequence[int]]]

    @classmethod
    def of(cls, stops: Iterable[tuple[int | None, PlaceRef]]) -> "Path":
        found: dict[str, tuple[PlaceRef, list[int]]] = {}
        for number, place in stops:
            _place, numbers = found.setdefault(place.id, (place, []))
            if number:
                numbers.append(number)
        return cls(list(found.values()))

    @property
    def missing(self) -> list[PlaceRef]:
        return [place for place, _numbers in self.places if not place.position]

    @property
    def found(self) -> int:
        """How many of its points nobody has checked."""
        return len({place.position for place, _numbers in self.places if place.is_found})

    @property
    def pins(self) -> list[Pin]:
        """A church and its town share a position. They are one pin, with the shorter name."""
        spots: dict[Position, list[tuple[PlaceRef, Sequence[int]]]] = {}
        for place, numbers in self.places:
            if place.position:
                spots.setdefault(place.position, []).append((place, numbers))
        pins = []
        for position, here in spots.items():
            named = min((place for place, _numbers in here), key=lambda place: len(place.name))
            numbers = tuple(sorted(number for _place, its in here for number in its))
            pins.append(Pin(named.name, *position, url=named.url, numbers=numbers))
        return pins

    @cached_property
    def map(self) -> Any:
        pins = self.pins
        return browser_data(pins) if pins else None


def path_of_letters(stops: Sequence[tuple[int, str]]) -> Path:
    """From the number and the wording of each letter. Whoever asks must be allowed to see them."""
    counts: dict[str, dict[Kind, int]] = {}
    for _number, text in stops:
        counts.setdefault(text, {Kind.DOCUMENT: 0})[Kind.DOCUMENT] += 1
    counts.pop("", None)
    places = by_wording(places_of(counts))
    return Path.of((number, places[text]) for number, text in stops if text in places)
