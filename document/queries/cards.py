"""Documents as lists show them: with a picture, their tags and a few lines of their text."""

import re
import uuid
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models.functions import Left

from document.models import Document
from document.queries.documents import DocumentRef, document_refs
from document.queries.pages import PageRef, first_pages
from document.queries.tags import TagRef, tags_of
from familienarchiv.base.search.excerpts import Span, excerpt, highlighted
from familienarchiv.base.search.query import NO_QUERY, Query
from person.queries.persons import PersonRef

_TEXTS = ("summary", "transcription", "notes")
_OPENING = 1500
_CUT_MENTION = re.compile(r"@\[([^\[\]\n]*)(?:\]\(?[0-9a-f-]*)?$")


@dataclass(frozen=True, slots=True)
class Card:
    document: DocumentRef
    title: list[Span]
    excerpt: list[Span]
    tags: Sequence[TagRef]
    page: PageRef | None

    @property
    def senders(self) -> str:
        return self._unless_in_title(self.document.senders)

    @property
    def receivers(self) -> str:
        return self._unless_in_title(self.document.receivers)

    def _unless_in_title(self, persons: Sequence[PersonRef]) -> str:
        names = [person.display_name for person in persons]
        return "" if all(name in self.document.title for name in names) else ", ".join(names)


def cards(ids: Sequence[uuid.UUID], query: Query = NO_QUERY) -> list[Card]:
    """In the order of `ids`. With a query, the excerpt is where its words stand."""
    if not ids:
        return []
    documents, tags, pages, texts = document_refs(ids), tags_of(ids), first_pages(ids), _texts(ids, query)
    return [
        Card(
            documents[pk],
            highlighted(documents[pk].title, query),
            excerpt(texts[pk], query),
            tags.get(pk, ()),
            pages.get(pk),
        )
        for pk in ids
        if pk in documents and pk in texts
    ]


def _texts(ids: Sequence[uuid.UUID], query: Query) -> dict[uuid.UUID, list[str]]:
    columns = _TEXTS if query else [Left(column, _OPENING) for column in _TEXTS]
    return {
        pk: [_CUT_MENTION.sub(r"\1", Document.readable(text)) for text in texts if text]
        for pk, *texts in Document.objects.filter(pk__in=ids).values_list("pk", *columns)
    }
