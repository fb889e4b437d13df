"""Positions that an imported file gives."""

import uuid
from collections import Counter, defaultdict
from collections.abc import Mapping

from django.db import connection, transaction

from familienarchiv.place.coordinates import Position
from familienarchiv.place.models import Place, PlacedBy, Wording
from familienarchiv.place.services.collecting import collect_all, lock_places
from familienarchiv.place.wordings import gathering_key, search_words

_STORE = """
    UPDATE place_place SET waiting = false, latitude = north, longitude = east, placed_by = 'FILE'
    FROM unnest(%s::uuid[], %s::float8[], %s::float8[]) AS given(pk, north, east) WHERE id = pk
"""


@transaction.atomic
def take_positions(given: Mapping[str, Counter[Position]]) -> list[Place]:
    """`given` says how often the file puts each wording where. Its records must be stored already.

    Returns the places that a curator has put elsewhere, and that stay there.
    """
    lock_places()
    collect_all()
    by_place = _by_place(given)
    moved, kept = {}, []
    for place in Place.objects.select_for_update(no_key=True).filter(pk__in=by_place).order_by("name", "pk"):
        positions = by_place[place.pk]
        if place.placed_by == PlacedBy.CURATOR:
            if place.position not in positions:
                kept.append(place)
        elif place.placed_by != PlacedBy.FILE or place.position not in positions:
            moved[place.pk] = positions.most_common(1)[0][0]
    with connection.cursor() as cursor:
        latitudes = [position.latitude for position in moved.values()]
        longitudes = [position.longitude for position in moved.values()]
        cursor.execute(_STORE, [list(moved), latitudes, longitudes])
    return kept


def _by_place(given: Mapping[str, Counter[Position]]) -> dict[uuid.UUID, Counter[Position]]:
    by_key: dict[str, Counter[Position]] = defaultdict(Counter)
    for text, positions in given.items():
        by_key[gathering_key(text)] += positions
    by_place: dict[uuid.UUID, Counter[Position]] = defaultdict(Counter)
    wordings = Wording.objects.filter(words__in=set(map(search_words, given))).order_by("text")
    for text, place_id in wordings.values_list("text", "place_id"):
        if positions := given.get(text) or by_key.get(gathering_key(text), Counter()):
            by_place[place_id] += positions
    return by_place
