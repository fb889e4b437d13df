"""What the timeline offers to the pages of other apps."""

import uuid
from typing import Any

from django import template

from person.models import Person
from person.queries.family import Family
from timeline.entries import Kind, births_first
from timeline.models import TimelineEvent
from timeline.queries.events import BY_DATE
from timeline.queries.lebensweg import Lebensweg
from timeline.queries.selection import select

register = template.Library()
_SHOWN = 8


@register.inclusion_tag("timeline/lebensweg.html", takes_context=True)
def lebensweg(context: template.Context, person: Person, family: Family) -> dict[str, Any]:
    """The beginning of a Lebensweg. The person's page lists the letters itself."""
    life = Lebensweg(person, family)
    entries = life.narrow(select(kinds=set(Kind) - {Kind.DOCUMENT})).read(limit=_SHOWN)
    life.describe(entries)
    return {"person_id": person.pk, "entries": births_first(entries), "user": context["user"]}


@register.inclusion_tag("timeline/events_of_document.html", takes_context=True)
def events_of_document(context: template.Context, document_id: uuid.UUID) -> dict[str, Any]:
    events = TimelineEvent.objects.filter(documents=document_id).order_by(*BY_DATE)
    return {"document_id": document_id, "events": list(events), "user": context["user"]}
