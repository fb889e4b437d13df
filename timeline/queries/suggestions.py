"""Events for a picker."""

import uuid
from collections.abc import Sequence

from familienarchiv.base.forms import Option, PickerSource
from familienarchiv.base.search.matching import Search
from familienarchiv.base.search.query import parse_query
from timeline.models import TimelineEvent
from timeline.queries.events import BY_DATE

_SUGGESTIONS = 12


def _matching_options(text: str) -> list[Option]:
    search = Search(TimelineEvent.objects.all(), parse_query(text, while_typing=True), BY_DATE)
    return _options_by_id(search.page(0, _SUGGESTIONS).ids)


def _options_by_id(ids: Sequence[uuid.UUID]) -> list[Option]:
    events = TimelineEvent.objects.in_bulk(ids)
    return [Option(pk, events[pk].title, events[pk].date.label) for pk in ids if pk in events]


EVENTS = PickerSource(_matching_options, _options_by_id, "timeline:suggestions")
