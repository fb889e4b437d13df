import uuid
from collections import defaultdict

from django.db.models import QuerySet, Value
from django.utils.translation import gettext as _

from document.models import Document
from document.queries.documents import BY_DATE as DOCUMENTS_BY_DATE
from document.queries.documents import as_refs
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise
from familienarchiv.base.models.window import Position
from person.queries.persons import person_refs
from timeline.entries import EVENT_RANK, Entry, Kind
from timeline.models import TimelineEvent

BY_DATE = (TimelineEvent.date.sort_column, "id")
_LINKS = (
    TimelineEvent.persons.through.objects.values_list(Value(True), "person_id", "timelineevent_id"),
    TimelineEvent.documents.through.objects.values_list(Value(False), "document_id", "timelineevent_id"),
)


def get_event(event_id: uuid.UUID | str, *, for_update: bool = False) -> TimelineEvent:
    events = TimelineEvent.objects.select_for_update() if for_update else TimelineEvent.objects.all()
    message = _("Dieses Ereignis steht nicht oder nicht mehr im Archiv.")
    return get_or_raise(events, event_id, DomainError("TIMELINE_EVENT_NOT_FOUND", message))


def event_entries(events: QuerySet[TimelineEvent], among: QuerySet[Document]) -> list[Entry]:
    """With their persons, and those of their documents that are `among` these, in at most five queries."""
    found = list(events)
    if not found:
        return []
    ids = [event.pk for event in found]
    of_persons, of_documents = (links.filter(timelineevent_id__in=ids) for links in _LINKS)
    events_of: dict[bool, dict[uuid.UUID, list[uuid.UUID]]] = {True: {}, False: {}}
    for is_person, linked_id, event_id in of_persons.union(of_documents, all=True):
        events_of[is_person].setdefault(linked_id, []).append(event_id)

    persons, documents = defaultdict(list), defaultdict(list)
    for person in sorted(person_refs(events_of[True]).values(), key=lambda person: person.display_name):
        for event_id in events_of[True][person.id]:
            persons[event_id].append(person)
    attached = events_of[False] and as_refs(
        among.filter(pk__in=events_of[False]).order_by(*DOCUMENTS_BY_DATE)
    )
    for document in attached or ():
        for event_id in events_of[False][document.id]:
            documents[event_id].append(document)

    return [
        Entry(
            id=str(event.pk),
            kind=Kind.EVENT,
            type=event.type,
            title=event.title,
            date=event.date,
            position=Position(event.date.sort_key or 0, EVENT_RANK, event.pk),
            url=event.get_absolute_url(),
            place=event.place,
            description=event.description,
            persons=persons[event.pk],
            documents=documents[event.pk],
            restricted=event.restricted,
        )
        for event in found
    ]


def event_entry(event_id: uuid.UUID) -> Entry:
    return event_entries(TimelineEvent.objects.filter(pk=event_id), Document.objects.all())[0]
