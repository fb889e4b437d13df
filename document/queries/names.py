"""The family's own words, which the handwriting reader prefers where the strokes allow them."""

import uuid
from typing import Any

from django.db.models import Count, QuerySet

from document.models import Document
from document.queries.documents import document_refs
from familienarchiv.base.visibility import as_reader
from person.models import Person

#: With many more, a name would no longer be likelier than any other word.
_MOST_OF_A_KIND = 100


@as_reader()
def preferred_words(document_id: uuid.UUID) -> list[str]:
    """Never of a restricted record: a misreading would put it into a draft that everybody sees."""
    words: list[str] = []
    for document in document_refs([document_id]).values():
        words += [
            document.place,
            *(person.display_name for person in (*document.senders, *document.receivers)),
        ]
    for link in (Document.senders.through, Document.receivers.through):
        words += _commonest(link.objects.all(), "person__display_name")
    words += _commonest(Document.objects.all(), "place")
    for column in ("first_name", "last_name", "birth_place"):
        words += _commonest(Person.objects.filter(family_member=True), column)
    return [word for word in dict.fromkeys(words) if word]


def _commonest(rows: QuerySet[Any], column: str) -> list[str]:
    counted = rows.values_list(column).annotate(count=Count("*")).order_by("-count", column)
    return [word for word, _count in counted[:_MOST_OF_A_KIND]]
