"""Places that are likely to be one."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import cos, hypot, radians

from familienarchiv.place.gazetteer import is_doubtful, spelling_key
from familienarchiv.place.models import Place
from familienarchiv.place.queries.places import PlaceRef
from familienarchiv.place.wordings import search_words

_KILOMETRES_A_DEGREE = 111
_NEAR_KILOMETRES = 15
#: In a shorter name, one other letter makes another village.
_SHORTEST_WITH_A_SLIP, _LONGEST_WITH_A_SLIP = 7, 30
_ONE_NAME = re.compile(r"[^\W\d]+")


def likely_duplicates(places: Sequence[PlaceRef]) -> list[tuple[PlaceRef, list[PlaceRef]]]:
    """Each place with the less used ones that look like it. `places` come with the most used first."""
    marked = Place.objects.exclude(kept_apart=[]).values_list("pk", "kept_apart")
    apart = {frozenset((str(pk), other)) for pk, others in marked for other in others}
    groups: dict[str, tuple[PlaceRef, list[PlaceRef]]] = {}
    heads: dict[object, list[PlaceRef]] = defaultdict(list)
    for place in places:
        marks = list(dict.fromkeys(_marks(place)))
        alike = (head for mark in marks for head in heads[mark] if _may_be_one(head, place))
        if head := next((one for one in alike if frozenset((one.id, place.id)) not in apart), None):
            groups[head.id][1].append(place)
            continue
        groups[place.id] = (place, [])
        for mark in marks:
            heads[mark].append(place)
    return [group for group in groups.values() if group[1]]


def _marks(place: PlaceRef) -> Iterator[object]:
    """Two places look alike if they share one. Merging "Tilsit?" into Tilsit would hide the doubt."""
    for text in (place.name, *place.wordings):
        if key := spelling_key(text):
            yield key, _first_word(text), is_doubtful(text)
    if not _ONE_NAME.fullmatch(place.name):
        return
    # Breslau and Wrocław. Two addresses in one town share a position too, and are two places.
    if place.position:
        yield place.position
    letters = search_words(place.name).strip()
    if _SHORTEST_WITH_A_SLIP <= len(letters) <= _LONGEST_WITH_A_SLIP:
        yield ("slip", letters)
        yield from (("slip", letters[:at] + letters[at + 1 :]) for at in range(1, len(letters)))


def _first_word(text: str) -> str:
    """Tells a church or a house from the town that it stands in. "St." and "Bad" tell nothing."""
    word = next((word for word in _ONE_NAME.findall(text) if len(word) > len("Bad")), "")
    return spelling_key(word) or search_words(word)


def _may_be_one(one: PlaceRef, other: PlaceRef) -> bool:
    if not (one.position and other.position):
        return True
    north = one.position.latitude - other.position.latitude
    east = (one.position.longitude - other.position.longitude) * cos(radians(one.position.latitude))
    return hypot(north, east) * _KILOMETRES_A_DEGREE <= _NEAR_KILOMETRES
