"""The documents that came in just before and after one: their pages are the likeliest to belong to it."""

import uuid
from dataclasses import dataclass

from document.models import Document
from document.queries.pages import PageRef, first_pages

_EACH_WAY = 2


@dataclass(frozen=True)
class Nearby:
    id: uuid.UUID
    title: str
    restricted: bool
    page: PageRef


def nearby(document: Document) -> list[Nearby]:
    order = "place_in_pile" if document.place_in_pile else "created_at"
    place = getattr(document, order)
    others = Document.objects.only("title", "visibility")
    earlier = others.filter(**{f"{order}__lt": place}).order_by(f"-{order}")[:_EACH_WAY]
    later = others.filter(**{f"{order}__gt": place}).order_by(order)[:_EACH_WAY]
    found = [*reversed(earlier), *later]
    pages = first_pages(each.pk for each in found)
    return [
        Nearby(each.pk, each.title, each.restricted, pages[each.pk]) for each in found if each.pk in pages
    ]
