"""Documents as other pages and apps show them."""

import uuid
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from django.db import connection
from django.db.models import Q, QuerySet, Value
from django.utils.translation import gettext as _

from document.models import Document, DocumentKind
from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise
from person.queries.persons import REF_COLUMNS, PersonRef

BY_DATE = (Document.date.sort_column, "id")
# Most persons of a large tree have none, and their pages ask this before building anything larger.
_HAS_LETTERS = """
    SELECT 1 FROM document_document_senders WHERE person_id = %(id)s
    UNION ALL SELECT 1 FROM document_document_receivers WHERE person_id = %(id)s LIMIT 1
"""


@dataclass(frozen=True, slots=True)
class DocumentRef:
    id: uuid.UUID
    title: str
    signature: str
    kind: str
    place: str
    date: ArchiveDate
    senders: Sequence[PersonRef]
    receivers: Sequence[PersonRef]

    @property
    def url(self) -> str:
        # A fixed route; `reverse` is too slow for pages with hundreds of letters.
        return f"/dokumente/{self.id}/"

    @property
    def kind_label(self) -> str:
        return str(DocumentKind(self.kind).label)


def document_not_found(field: str | None = None) -> DomainError:
    message = _("Dieses Dokument liegt nicht oder nicht mehr im Archiv.")
    return DomainError("DOCUMENT_NOT_FOUND", message, field=field)


def get_document(
    document_id: uuid.UUID | str, *, for_update: bool = False, field: str | None = None
) -> Document:
    documents = Document.objects.select_for_update() if for_update else Document.objects.all()
    return get_or_raise(documents, document_id, document_not_found(field))


def require_documents(ids: Collection[uuid.UUID], *, field: str) -> None:
    if ids and Document.objects.filter(pk__in=ids).count() != len(set(ids)):
        raise document_not_found(field)


def involving(person_ids: Collection[uuid.UUID]) -> Q:
    """Selects the documents that any of these persons sent or received."""
    sent, received = (
        links.objects.filter(person_id__in=person_ids).values("document_id")
        for links in (Document.senders.through, Document.receivers.through)
    )
    # The planner guesses 200 rows for a UNION ALL, and then fetches thousands of letters one by one.
    return Q(pk__in=sent.union(received))


def has_letters(person_id: uuid.UUID) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(_HAS_LETTERS, {"id": person_id})
        return cursor.fetchone() is not None


def as_refs(documents: QuerySet[Document]) -> list[DocumentRef]:
    """Two queries, in the order of `documents`."""
    rows = list(documents.values_list("id", "title", "signature", "kind", "place", *Document.date.columns))
    persons = _correspondents([row[0] for row in rows]) if rows else {}
    return [
        DocumentRef(
            pk,
            title,
            signature,
            kind,
            place,
            ArchiveDate.stored(*date),
            persons[pk, True],
            persons[pk, False],
        )
        for pk, title, signature, kind, place, *date in rows
    ]


def document_refs(ids: Iterable[uuid.UUID]) -> dict[uuid.UUID, DocumentRef]:
    """By date. An id that names no document is left out."""
    if not (ids := set(ids)):
        return {}
    return {ref.id: ref for ref in as_refs(Document.objects.filter(pk__in=ids).order_by(*BY_DATE))}


def _correspondents(ids: list[uuid.UUID]) -> dict[tuple[uuid.UUID, bool], list[PersonRef]]:
    person_columns = [f"person__{column}" for column in REF_COLUMNS]
    sent, received = (
        links.objects.filter(document_id__in=ids).values_list(
            "id", "document_id", Value(sends), *person_columns
        )
        for links, sends in ((Document.senders.through, True), (Document.receivers.through, False))
    )
    persons = defaultdict(list)
    for _link_id, document_id, sends, *person in sorted(
        sent.union(received, all=True), key=lambda row: row[0]
    ):
        persons[document_id, sends].append(PersonRef.from_row(person))
    return persons
