"""Who is in a picture, and in which pictures somebody is."""

import uuid
from collections import defaultdict
from collections.abc import Collection

from django.db import connection
from django.db.models import Q

from document.models import Document
from person.queries.persons import REF_COLUMNS, PersonRef

_LINKS = Document.shown_persons.through.objects
# Every person's page asks this, and Django would take longer to build it than PostgreSQL to answer.
_COUNT = "SELECT count(*) FROM document_document_shown_persons WHERE person_id = %s"


def shown_in(document_ids: Collection[uuid.UUID]) -> dict[uuid.UUID, list[PersonRef]]:
    """For each document, in the order in which they were named."""
    links = _LINKS.filter(document__in=document_ids).order_by("id")
    shown = defaultdict(list)
    for document_id, *row in links.values_list("document_id", *(f"person__{name}" for name in REF_COLUMNS)):
        shown[document_id].append(PersonRef.from_row(row))
    return shown


def showing(person_id: uuid.UUID) -> Q:
    return Q(pk__in=_LINKS.filter(person_id=person_id).values("document_id"))


def count_showing(person_id: uuid.UUID) -> int:
    with connection.cursor() as cursor:
        cursor.execute(_COUNT, [person_id])
        return int(cursor.fetchone()[0])
