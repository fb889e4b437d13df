"""What the home page shows."""

import datetime
from dataclasses import dataclass

from django.db.models import Count, Q

from document.models import Document, DocumentKind
from document.queries.documents import DocumentRef, as_refs
from familienarchiv.base.models.window import Window
from geschichte.models import Geschichte
from person.models import Person
from timeline.entries import Entry
from timeline.models import EventType, TimelineEvent
from timeline.queries.selection import select

_ANNIVERSARIES = 6
_NEWEST = 4


@dataclass(frozen=True)
class Holdings:
    persons: int
    documents: int
    undated: int
    untranscribed: int


def archive_is_empty() -> bool:
    return not any(model.objects.exists() for model in (Person, Document, TimelineEvent, Geschichte))


def holdings() -> Holdings:
    counts = Document.objects.aggregate(
        documents=Count("*"),
        undated=Count("id", filter=Q(document_date__isnull=True)),
        untranscribed=Count("id", filter=Q(transcription="") & ~Q(kind=DocumentKind.PHOTO)),
    )
    return Holdings(persons=Person.objects.count(), **counts)


def on_this_day(today: datetime.date) -> list[Entry]:
    """The latest few, oldest first. A day with a question mark is no anniversary."""
    window = Window(anniversary=(today.month, today.day), last_year=today.year)
    entries = select(window=window).read(limit=_ANNIVERSARIES, backwards=True)
    return [entry for entry in reversed(entries) if not entry.date.uncertain]


def newest_documents() -> list[DocumentRef]:
    return as_refs(Document.objects.filter(undescribed=False).order_by("-created_at", "id")[:_NEWEST])


def newest_events() -> list[TimelineEvent]:
    return list(TimelineEvent.objects.filter(type=EventType.PERSONAL).order_by("-created_at", "id")[:_NEWEST])
