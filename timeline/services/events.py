import uuid
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from document.queries.documents import require_documents
from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.dates import UNKNOWN, ArchiveDate, Precision
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.models import check_fields, saving
from familienarchiv.base.values import Values
from person.queries.persons import require_persons
from timeline.entries import is_derived_id
from timeline.models import EventType, TimelineEvent
from timeline.queries.events import get_event

MAX_TITLE_LENGTH = 255
#: The author of what a command on the server writes.
NOBODY = uuid.UUID(int=0)


@dataclass(frozen=True, kw_only=True)
class EventValues(Values):
    title: str = ""
    type: str = EventType.PERSONAL
    description: str = ""
    date: ArchiveDate = UNKNOWN
    place: str = ""
    person_ids: tuple[uuid.UUID, ...] = ()
    document_ids: tuple[uuid.UUID, ...] = ()
    visibility: str = ""


def check_event(event: TimelineEvent) -> None:
    if len(event.title) > MAX_TITLE_LENGTH:
        message = _("Der Titel darf höchstens 255 Zeichen lang sein. Mehr passt in die Beschreibung.")
        raise DomainError("TIMELINE_TITLE_TOO_LONG", message, field="title")
    check_fields(event)
    if not event.title.strip():
        raise invalid(_("Bitte gib dem Ereignis einen Titel."), field="title")
    if not event.date.known:
        message = _("Ein Ereignis braucht ein Datum. Ein ungefähres wie „um 1914“ genügt.")
        raise DomainError("INVALID_DATE_PRECISION", message, field="event_date")
    if event.date.precision == Precision.RANGE and event.date.end is None:
        message = _("Ein Zeitraum braucht ein Ende, etwa „1914–1918“.")
        raise DomainError("INVALID_DATE_RANGE", message, field="event_date")


def event_to_change(event_id: uuid.UUID | str, *, for_update: bool = False) -> TimelineEvent:
    if is_derived_id(event_id):
        raise invalid(_("Geburt, Tod und Heirat werden bei der Person geändert, nicht im Zeitstrahl."))
    return get_event(event_id, for_update=for_update)


@transaction.atomic
def create_event(*, actor: User | None, values: EventValues) -> TimelineEvent:
    event = TimelineEvent(created_by=actor.pk if actor else NOBODY)
    _save(actor, event, values)
    history.record_created(actor, event)
    return event


@transaction.atomic
def update_event(
    *, actor: User | None, event_id: uuid.UUID | str, version: int, values: EventValues
) -> TimelineEvent:
    """`version` is the one that the editor saw."""
    event = event_to_change(event_id, for_update=True)
    if version != event.version:
        raise DomainError("TIMELINE_EVENT_CONFLICT", _("Jemand hat dieses Ereignis inzwischen geändert."))
    before = history.snapshot(event)
    event.version += 1
    _save(actor, event, values)
    history.record_updated(actor, event, before)
    return event


@transaction.atomic
def delete_event(*, actor: User | None, event_id: uuid.UUID | str) -> None:
    event = event_to_change(event_id, for_update=True)
    history.record_deleted(actor, event)
    event.delete()


def _save(actor: User | None, event: TimelineEvent, values: EventValues) -> None:
    values.assign_to(event)
    event.updated_by = actor.pk if actor else NOBODY
    check_event(event)
    require_persons(values.person_ids, field="person_ids")
    require_documents(values.document_ids, field="document_ids")
    with saving():
        event.save()
    values.link(event)
