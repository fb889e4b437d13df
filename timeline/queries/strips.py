"""A year with many letters shows them month by month, so that a birth is never buried under post."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Case, Count, F, Q, QuerySet, When
from django.db.models.functions import ExtractMonth
from django.utils.dates import MONTHS_3
from django.utils.translation import gettext as _

from document.models import Document
from document.queries.documents import BY_DATE
from familienarchiv.base.dates import year_sort_range
from familienarchiv.base.models.window import Position, year_of
from timeline.entries import Entry
from timeline.queries.selection import Selection, document_entries

MOST_LOOSE_LETTERS = 8
LETTERS_PER_PAGE = 40
NO_MONTH = 0
_BAR_STEPS = 6
# A letter counts for a month only if it cannot be from another one.
_MONTH = Case(
    When(
        document_date_earliest__year=F("document_date_latest__year"),
        document_date_earliest__month=F("document_date_latest__month"),
        then=ExtractMonth("document_date_earliest"),
    ),
    default=NO_MONTH,
)


class OpenMonth(NamedTuple):
    year: int
    month: int
    page: int = 1

    def __str__(self) -> str:
        return f"{self.year}-{self.month}-{self.page}"


@dataclass(frozen=True)
class Month:
    anchor: str
    #: Opens the month; empty, and so closing it, where it is open.
    key: str
    name: str
    count: int
    #: From 0 to 6.
    fullness: int
    is_open: bool


@dataclass(frozen=True)
class Strip:
    year: int
    total: int
    months: list[Month]
    opened: OpenMonth | None
    letters: list[Entry]
    previous_key: str
    next_key: str
    kind = "STRIP"

    @property
    def position(self) -> Position:
        return Position.after_year(self.year)


def strips(selection: Selection, years: Collection[int], opened: OpenMonth | None) -> list[Strip]:
    if not years:
        return []
    documents = selection.window.select(selection.documents, Document.date)
    nearby = documents.filter(document_date_sort__range=year_sort_range(min(years), max(years)))
    nearby = nearby.annotate(year=year_of(Document.date), month=_MONTH)
    counts: dict[int, Counter[int]] = defaultdict(Counter)
    for year, month, count in nearby.order_by().values_list("year", "month").annotate(count=Count("*")):
        counts[year][month] = count
    return [
        _strip(nearby, year, counts[year], opened if opened and opened.year == year else None)
        for year in years
    ]


def _strip(documents: QuerySet[Document], year: int, counts: Counter[int], opened: OpenMonth | None) -> Strip:
    fullest = max(counts.values(), default=1)
    open_month = opened.month if opened else None
    months = [
        Month(
            anchor=f"monat-{year}-{month}",
            key="" if month == open_month else str(OpenMonth(year, month)),
            name=str(MONTHS_3[month]).capitalize() if month else _("Monat ungewiss"),
            count=counts[month],
            fullness=-(-_BAR_STEPS * counts[month] // fullest),
            is_open=month == open_month,
        )
        for month in [*range(1, 13), *([NO_MONTH] if counts[NO_MONTH] else [])]
    ]
    if not opened:
        return Strip(year, counts.total(), months, None, [], "", "")
    end = opened.page * LETTERS_PER_PAGE
    letters = documents.filter(Q(("year", year), ("month", opened.month))).order_by(*BY_DATE)[
        end - LETTERS_PER_PAGE : end
    ]
    previous_key = str(opened._replace(page=opened.page - 1)) if opened.page > 1 else ""
    next_key = str(opened._replace(page=opened.page + 1)) if end < counts[opened.month] else ""
    return Strip(year, counts.total(), months, opened, document_entries(letters), previous_key, next_key)
