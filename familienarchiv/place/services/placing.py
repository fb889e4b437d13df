"""Puts places on the map where the gazetteer is sure."""

import uuid
from collections import defaultdict
from collections.abc import Iterable, Mapping

from django.db import connection, transaction

from familienarchiv.place.coordinates import Position
from familienarchiv.place.gazetteer import Surroundings, locate
from familienarchiv.place.models import UNDECIDED, Place, Wording
from familienarchiv.place.services.collecting import lock_places

#: About two seconds of work.
_AT_ONCE = 1000
_MOST_WORDINGS = 5
# A curator may have placed or renamed one meanwhile.
_STORE = """
    UPDATE place_place SET waiting = false, latitude = north, longitude = east,
        placed_by = CASE WHEN north IS NULL THEN 'NOBODY' ELSE 'ARCHIVE' END
    FROM unnest(%s::uuid[], %s::text[], %s::float8[], %s::float8[]) AS found(pk, asked, north, east)
    WHERE id = pk AND name = asked AND placed_by IN ('NOBODY', 'ARCHIVE')
"""


@transaction.atomic
def place_waiting() -> bool:
    """Looks up some of the places that wait for it. False if there were none."""
    lock_places()
    waiting = Place.objects.filter(waiting=True, placed_by__in=UNDECIDED).order_by("created_at", "name")
    names = dict(waiting.values_list("pk", "name")[:_AT_ONCE])
    if not names:
        return False
    found = _positions(_texts(names))
    with connection.cursor() as cursor:
        latitudes = [found[pk].latitude if pk in found else None for pk in names]
        longitudes = [found[pk].longitude if pk in found else None for pk in names]
        cursor.execute(_STORE, [list(names), list(names.values()), latitudes, longitudes])
    return True


def _texts(names: Mapping[uuid.UUID, str]) -> dict[uuid.UUID, list[str]]:
    """The name first, and then the wordings that say something else."""
    texts = defaultdict(list, {pk: [name] for pk, name in names.items()})
    wordings = Wording.objects.filter(place__in=names).order_by("created_at", "text")
    for pk, text, words, words_of_name in wordings.values_list("place_id", "text", "words", "place__words"):
        if words != words_of_name and len(texts[pk]) < _MOST_WORDINGS:
            texts[pk].append(text)
    return texts


def _positions(texts: Mapping[uuid.UUID, list[str]]) -> dict[uuid.UUID, Position]:
    """What is sure anywhere shows where the family is at home, and in that light all are looked up."""
    placed = Place.objects.filter(waiting=False).exclude(latitude=None)
    known = {Position(*row) for row in placed.values_list("latitude", "longitude")}  # type: ignore[arg-type]
    known.update(filter(None, (_locate(each, None) for each in texts.values())))
    near = Surroundings(sorted(known))
    return {pk: position for pk, each in texts.items() if (position := _locate(each, near))}


def _locate(texts: Iterable[str], near: Surroundings | None) -> Position | None:
    for text in texts:
        if sure := locate(text, near):
            return Position(sure.latitude, sure.longitude)
    return None
