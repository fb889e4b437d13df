import uuid
from typing import Any

from django import template
from django.db.models import QuerySet

from document.models import Document
from document.queries.correspondence import correspondents, letter_counts
from document.queries.documents import BY_DATE, DocumentRef, as_refs, has_letters, involving
from document.queries.filters import DocumentFilter
from document.queries.pages import PageRef, first_pages
from document.queries.shown import count_showing, showing

register = template.Library()

_LETTERS, _CORRESPONDENTS, _PICTURES = 5, 6, 12
#: From here on, walking the archive by date is quicker than sorting the person's letters.
_MANY = 1000


@register.inclusion_tag("document/catalogue/letters_of_person.html", takes_context=True)
def letters_of_person(context: template.Context, person_id: uuid.UUID) -> dict[str, Any]:
    if not has_letters(person_id):
        return {}
    sent, received = letter_counts(person_id)
    if sent + received > _MANY:
        letters = DocumentFilter(person_id=person_id).documents()
    else:
        letters = Document.objects.filter(involving([person_id]))
    others = correspondents(person_id)
    return {
        "user": context.get("user"),
        "person_id": person_id,
        "sent": sent,
        "received": received,
        "letters": as_refs(letters.order_by(*BY_DATE)[:_LETTERS]),
        "correspondents": others[:_CORRESPONDENTS],
        "more_correspondents": others[_CORRESPONDENTS:],
    }


@register.inclusion_tag("document/catalogue/pictures_of_person.html")
def pictures_of_person(person_id: uuid.UUID) -> dict[str, Any]:
    if not (count := count_showing(person_id)):
        return {}
    documents = Document.objects.filter(showing(person_id)).order_by(*BY_DATE)[:_PICTURES]
    return {"person_id": person_id, "pictures": _with_first_pages(documents), "count": count}


@register.inclusion_tag("document/catalogue/pictures_of_person.html#prints")
def print_of_document(document_id: uuid.UUID) -> dict[str, Any]:
    return {"pictures": _with_first_pages(Document.objects.filter(pk=document_id))}


def _with_first_pages(documents: QuerySet[Document]) -> list[tuple[DocumentRef, PageRef | None]]:
    refs = as_refs(documents)
    pages = first_pages([document.id for document in refs])
    return [(document, pages.get(document.id)) for document in refs]
