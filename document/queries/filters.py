"""Narrows the documents, for the list, the search and the API alike."""

import uuid
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from document.models import Document, DocumentKind
from document.queries.shown import showing
from familienarchiv.base.dates import Precision, year_sort_range


@dataclass(frozen=True, kw_only=True)
class DocumentFilter:
    person_id: uuid.UUID | None = None
    tag_id: uuid.UUID | None = None
    kind: str | None = None
    from_year: int | None = None
    to_year: int | None = None
    undated: bool = False
    untranscribed: bool = False

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def documents(self) -> QuerySet[Document]:
        conditions = (
            self.person_id and _from_to_or_of(self.person_id),
            self.tag_id and Q(tags=self.tag_id),
            self.kind and Q(kind=self.kind),
            self.from_year and _since(self.from_year),
            self.to_year and _until(self.to_year),
            self.undated and Q(document_date_sort__isnull=True),
            self.untranscribed and Q(transcription=""),
            # A photo lacks no transcription.
            self.untranscribed and not self.kind and ~Q(kind=DocumentKind.PHOTO),
        )
        return Document.objects.filter(*(condition for condition in conditions if isinstance(condition, Q)))


def _from_to_or_of(person_id: uuid.UUID) -> Q:
    """Unlike `involving`, this costs one pass over the table, however many letters the person has."""
    sent, received = (
        Q(pk__in=links.objects.filter(person_id=person_id).values("document_id"))
        for links in (Document.senders.through, Document.receivers.through)
    )
    return sent | received | showing(person_id)


def _since(year: int) -> Q:
    """A date counts in the year in which it stands, and a span in every year that it covers."""
    stands_later = Q(document_date_sort__gte=year_sort_range(year, year)[0])
    begins_later = Q(document_date_earliest__year__gte=year)
    lasts_until_then = Q(date_precision=Precision.RANGE, document_date_latest__year__gte=year)
    return (stands_later | begins_later | lasts_until_then) & ~Q(document_date_latest__year__lt=year)


def _until(year: int) -> Q:
    # "vor 1900" stands at the start of 1900, yet it is 1899 at the latest.
    stands_earlier = Q(document_date_sort__lte=year_sort_range(year, year)[1])
    return (stands_earlier | Q(document_date_latest__year__lte=year)) & ~Q(
        document_date_earliest__year__gt=year
    )
