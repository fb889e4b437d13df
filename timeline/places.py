"""Where events name a place. See `familienarchiv.place.columns`."""

import uuid
from collections.abc import Collection

from familienarchiv.place.columns import Column, Kind, Told
from timeline.models import TimelineEvent

# Whoever is linked to a battle or a revolution need not have been there.
_TOOK_PART = """
    type = 'PERSONAL'
    AND id IN (SELECT timelineevent_id FROM timeline_event_persons WHERE person_id = %(person)s)
"""


def _events(ids: Collection[uuid.UUID]) -> dict[uuid.UUID, Told]:
    events = TimelineEvent.objects.filter(pk__in=ids).only("title", "visibility")
    return {one.pk: Told(one.title, one.get_absolute_url(), restricted=one.restricted) for one in events}


COLUMNS = (Column(Kind.EVENT, TimelineEvent, "place", TimelineEvent.date, _TOOK_PART, _events),)
