"""Finds places by a few typed letters, without counting through the whole archive."""

import uuid
from collections.abc import Sequence

from django.db import connection

from familienarchiv.base.forms import Option, PickerSource
from familienarchiv.base.visibility import unrestricted
from familienarchiv.place.queries.places import PlaceRef, places_by_id, places_of
from familienarchiv.place.queries.uses import tally
from familienarchiv.place.wordings import search_words

_SUGGESTIONS, _CANDIDATES = 8, 200
_MOST_WORDS = 12
_WORDINGS = """
    SELECT text FROM place_wording WHERE place_id IN (
        SELECT id FROM (
            SELECT place_id AS id, words FROM place_wording UNION ALL SELECT id, words FROM place_place
        ) names
        WHERE words LIKE ALL (%(words)s)
        ORDER BY NOT starts_with(words, %(whole)s), length(words), id LIMIT %(most)s
    )
"""


def places_named(typed: str) -> list[PlaceRef]:
    """Those that begin with the text first, and among them the most used."""
    whole = search_words(typed)
    words = [f"% {word}%" for word in whole.split()[:_MOST_WORDS]]
    if not words:
        return []
    with unrestricted(), connection.cursor() as cursor:
        cursor.execute(_WORDINGS, {"words": words, "whole": whole, "most": _CANDIDATES})
        texts = [text for (text,) in cursor]
    # A wording that only a restricted record uses may have led here.
    found = [place for place in places_of(tally(texts)) if place.has_words(typed)] if texts else []
    return sorted(found, key=lambda place: not search_words(place.name).startswith(whole))


def _option(place: PlaceRef) -> Option:
    return Option(uuid.UUID(place.id), place.name, place.summary)


def _matching_options(typed: str) -> list[Option]:
    return [_option(place) for place in places_named(typed)[:_SUGGESTIONS]]


def _options_by_id(ids: Sequence[uuid.UUID]) -> list[Option]:
    return [_option(place) for place in places_by_id(ids)]


PLACES = PickerSource(_matching_options, _options_by_id, "place:suggestions")
