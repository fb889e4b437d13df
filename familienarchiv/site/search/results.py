"""What the one search box finds, area by area."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db.models import Count, QuerySet, Window
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from document.models import Document
from document.queries.cards import cards
from document.queries.search import search_documents
from familienarchiv.account.models import User
from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.search.excerpts import Span, excerpt, highlighted
from familienarchiv.base.search.matching import Search
from familienarchiv.base.search.models import COLUMN
from familienarchiv.base.search.query import NO_QUERY, Query
from familienarchiv.place.queries.suggestions import places_named
from familienarchiv.site.search.lives import find_facts, find_places
from familienarchiv.site.search.persons import persons_named
from geschichte.queries import visible_geschichten
from person.queries.persons import REF_COLUMNS, PersonRef
from person.queries.sources import search_sources
from timeline.models import TimelineEvent

_EVENT_ORDER = (TimelineEvent.date.sort_column, "id")

Results = tuple[Sequence[Any], int]
Find = Callable[[int, int], Results]


@dataclass(frozen=True)
class Area:
    #: Its name in the address.
    key: str
    label: StrOrPromise
    #: From an offset and a limit to the results and their total.
    find: Find


@dataclass(frozen=True)
class TextResult:
    url: str
    title: list[Span]
    excerpt: list[Span]
    date: ArchiveDate | None
    is_draft: bool


def searched_texts(user: User) -> list[QuerySet[Any]]:
    return [Document.objects.all(), TimelineEvent.objects.all(), visible_geschichten(user)]


def letters_area(query: Query, documents: QuerySet[Document]) -> Area:
    def find(offset: int, limit: int) -> Results:
        found = search_documents(query, documents).page(offset, limit)
        return cards(found.ids, query), found.count

    return Area("briefe", _("Briefe und Dokumente"), find)


def other_areas(query: Query, user: User) -> list[Area]:
    return [
        Area("personen", _("Personen"), _persons(query)),
        Area("karte", _("Orte"), partial(_places, query)),
        Area("orte", _("Geburts- und Sterbeorte"), partial(find_places, query)),
        Area("lebensdaten", pgettext_lazy("facts", "Lebensdaten"), partial(find_facts, query)),
        Area(
            "geschichten",
            _("Geschichten"),
            _texts(Search(visible_geschichten(user), query, ("-created_at", "id"))),
        ),
        Area("ereignisse", _("Ereignisse"), _texts(Search(TimelineEvent.objects.all(), query, _EVENT_ORDER))),
        Area("quellen", _("Quellen"), _texts(search_sources(query))),
    ]


def _persons(query: Query) -> Find:
    def find(offset: int, limit: int) -> Results:
        rows = persons_named(query).values_list(*REF_COLUMNS, Window(Count("*")))[offset : offset + limit]
        return [PersonRef.from_row(row) for row in rows], next((row[-1] for row in rows), 0)

    return find


def _places(query: Query, offset: int, limit: int) -> Results:
    found = places_named(query.text)
    results = [
        TextResult(
            place.url, highlighted(place.name, query), highlighted(place.summary, NO_QUERY), None, False
        )
        for place in found[offset : offset + limit]
    ]
    return results, len(found)


def _texts(search: Search[Any]) -> Find:
    def find(offset: int, limit: int) -> Results:
        found = search.page(offset, limit)
        records = search.records.model.objects.defer(COLUMN).in_bulk(found.ids)
        return [_text_result(records[pk], search.query) for pk in found.ids if pk in records], found.count

    return find


def _text_result(record: Any, query: Query) -> TextResult:
    texts = [
        record.readable(text)
        for column in record.search_body
        if isinstance(text := getattr(record, column), str)
    ]
    return TextResult(
        record.get_absolute_url(),
        highlighted(record.title or str(record), query),
        excerpt([text for text in texts if text], query),
        getattr(record, "date", None),
        getattr(record, "is_draft", False),
    )
