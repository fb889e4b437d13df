from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from familienarchiv.account.admin.base import VISIBILITY_ACTIONS, ServiceAdmin, author_name
from familienarchiv.account.admin.forms import ServiceForm
from familienarchiv.account.models import User
from timeline.models import TimelineEvent
from timeline.services.events import EventValues, create_event, delete_event, update_event


class EventForm(ServiceForm):
    conflict_code = "TIMELINE_EVENT_CONFLICT"

    def __init__(self, *args: Any, instance: TimelineEvent | None = None, **kwargs: Any) -> None:
        super().__init__(*args, instance=instance, number=instance.version if instance else None, **kwargs)


@admin.register(TimelineEvent)
class TimelineEventAdmin(ServiceAdmin[TimelineEvent]):
    values_class = EventValues
    form = EventForm
    readonly_fields = ("version", "creator", "editor", "updated_at")
    fields = (
        *("title", "type", "date", "place", "description", "persons", "documents", "visibility"),
        *readonly_fields,
    )
    autocomplete_fields = ("persons", "documents")
    list_display = ("title", "date_label", "type")
    list_filter = ("type", "visibility")
    actions = VISIBILITY_ACTIONS
    search_fields = ("title", "description")
    ordering = ("event_date_sort", "id")

    @admin.display(description=_("Datum"), ordering="event_date_sort")
    def date_label(self, event: TimelineEvent) -> str:
        return event.date.label

    @admin.display(description=_("angelegt von"))
    def creator(self, event: TimelineEvent) -> str:
        return author_name(event.created_by)

    @admin.display(description=_("geändert von"))
    def editor(self, event: TimelineEvent) -> str:
        return author_name(event.updated_by)

    def create(self, actor: User, values: EventValues, form: ServiceForm) -> TimelineEvent:
        return create_event(actor=actor, values=values)

    def update(
        self, actor: User, record: TimelineEvent, values: EventValues, form: ServiceForm
    ) -> TimelineEvent:
        version = form.seen.number or 0
        return update_event(actor=actor, event_id=record.pk, version=version, values=values)

    def delete(self, actor: User, record: TimelineEvent) -> None:
        delete_event(actor=actor, event_id=record.pk)
