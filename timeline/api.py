import datetime
import uuid
from dataclasses import replace

from ninja import Query, Status
from pydantic import Field

from familienarchiv.account.access import UserRequest
from familienarchiv.base.api import (
    IsoDate,
    Listing,
    Paging,
    Schema,
    new_router,
    required,
    sent_date,
    with_sent,
)
from familienarchiv.base.dates import Precision
from familienarchiv.base.models.window import Window
from familienarchiv.base.visibility import Visibility
from timeline.entries import Entry, Kind
from timeline.models import EventType, TimelineEvent
from timeline.queries.events import get_event
from timeline.queries.selection import document_entries, select
from timeline.services import events as services
from timeline.services.events import EventValues

router = new_router("timeline")


class TimelineQuery(Paging):
    from_year: int | None = Field(None, ge=1, le=9999)
    to_year: int | None = Field(None, ge=1, le=9999)
    person_id: uuid.UUID | None = None
    tag_id: uuid.UUID | None = None
    kind: list[Kind] = []
    undated: bool = False


class Dated(Schema):
    title: str
    type: EventType
    event_date: datetime.date | None
    precision: Precision
    event_date_end: datetime.date | None
    date_label: str
    person_ids: list[uuid.UUID]


class EntryOut(Dated):
    id: str
    kind: Kind
    derived: bool


class EventOut(Dated):
    id: uuid.UUID
    description: str
    place: str
    document_ids: list[uuid.UUID]
    visibility: Visibility
    version: int
    created_by: uuid.UUID
    updated_by: uuid.UUID
    created_at: datetime.datetime
    updated_at: datetime.datetime


class EventIn(Schema):
    title: str | None = None
    type: EventType = EventType.PERSONAL
    description: str | None = None
    place: str | None = None
    event_date: IsoDate | None = None
    precision: Precision | None = None
    event_date_end: IsoDate | None = None
    event_date_text: str | None = None
    person_ids: list[uuid.UUID] | None = None
    document_ids: list[uuid.UUID] | None = None
    visibility: Visibility = Visibility.FAMILY
    version: int | None = None

    def applied_to(self, values: EventValues) -> EventValues:
        return replace(with_sent(values, self), date=sent_date(self, TimelineEvent.date, values.date))


def _entry_out(entry: Entry) -> EntryOut:
    return EntryOut(
        id=entry.id,
        kind=entry.kind,
        derived=entry.derived,
        title=entry.title,
        type=EventType(entry.type),
        event_date=entry.date.date,
        precision=entry.date.precision,
        event_date_end=entry.date.end,
        date_label=entry.date.label,
        person_ids=entry.person_ids,
    )


def _event_out(event: TimelineEvent) -> EventOut:
    return EventOut.model_validate(
        vars(event) | vars(EventValues.of(event)) | {"date_label": event.date.label}
    )


@router.get("/timeline", response=Listing[EntryOut])
def list_entries(request: UserRequest, query: Query[TimelineQuery]) -> Listing[EntryOut]:
    selection = select(
        kinds=query.kind,
        person_ids=[query.person_id] if query.person_id else None,
        tag_id=query.tag_id,
        window=Window(first_year=query.from_year, last_year=query.to_year),
    )
    if query.undated:
        undated = selection.undated()
        entries, count = document_entries(undated[query.offset : query.offset + query.limit]), undated.count()
    else:
        entries, count = selection.read_at(offset=query.offset, limit=query.limit)
    return Listing(items=[_entry_out(entry) for entry in entries], count=count)


@router.post("/timeline/events", response={201: EventOut})
def create_event(request: UserRequest, body: EventIn) -> Status[EventOut]:
    return Status(
        201, _event_out(services.create_event(actor=request.user, values=body.applied_to(EventValues())))
    )


@router.get("/timeline/events/{event_id}", response=EventOut)
def read_event(request: UserRequest, event_id: str) -> EventOut:
    return _event_out(get_event(event_id))


@router.put("/timeline/events/{event_id}", response=EventOut)
def update_event(request: UserRequest, event_id: str, body: EventIn) -> EventOut:
    values = body.applied_to(EventValues.of(services.event_to_change(event_id)))
    version = required(body.version, "version")
    return _event_out(
        services.update_event(actor=request.user, event_id=event_id, version=version, values=values)
    )


@router.delete("/timeline/events/{event_id}", response={204: None})
def delete_event(request: UserRequest, event_id: str) -> Status[None]:
    services.delete_event(actor=request.user, event_id=event_id)
    return Status(204, None)
