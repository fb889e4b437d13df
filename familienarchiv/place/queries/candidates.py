"""What the gazetteer offers for a place, in the light of the family's other places."""

from collections.abc import Iterable

from django.utils.translation import get_language

from familienarchiv.place.gazetteer import Candidate, Surroundings, suggest
from familienarchiv.place.queries.places import PlaceRef
from familienarchiv.place.wordings import name_among

_CANDIDATES = 5


def surroundings_of(places: Iterable[PlaceRef]) -> Surroundings:
    return Surroundings(sorted({place.position for place in places if place.position}))


def candidates_for(place: PlaceRef, near: Surroundings) -> list[Candidate]:
    """For its name, and for its commonest wording where a curator has named it otherwise."""
    texts = [place.name, name_among(place.wordings)] if place.wordings else [place.name]
    found: dict[tuple[float, float], Candidate] = {}
    for text in dict.fromkeys(texts):
        for candidate in suggest(text, near, _CANDIDATES):
            found.setdefault((candidate.latitude, candidate.longitude), candidate)
    return list(found.values())[:_CANDIDATES]


def label_of(candidate: Candidate) -> str:
    return candidate.describe(get_language() or "de")
