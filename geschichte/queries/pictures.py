"""Pages of the archive as pictures in a text."""

import uuid
from collections.abc import Iterable

from django.db.models import Exists, OuterRef, Q

from document.models import Document, DocumentKind, Page
from document.queries.pages import PageRef, pages_of
from document.queries.suggestions import DOCUMENTS

_CHOICES = 24


def pictures(page_ids: Iterable[uuid.UUID]) -> dict[uuid.UUID, PageRef]:
    """Two queries. A page that is gone or has no image is left out."""
    wanted = set(page_ids)
    documents = pages_of(Page.objects.filter(pk__in=wanted).values_list("document_id", flat=True))
    return {
        page.id: page for pages in documents.values() for page in pages if page.id in wanted and page.ready
    }


def picture_choices(query: str) -> list[tuple[str, PageRef]]:
    """Pages with their documents' titles: photos first, then the newest."""
    documents = Document.objects.filter(Exists(Page.objects.filter(document=OuterRef("pk"), width__gt=0)))
    if query := query.strip():
        suggested = [option.id for option in DOCUMENTS.matches(query)]
        documents = documents.filter(Q(title__icontains=query) | Q(pk__in=suggested))
    ordered = documents.alias(photo=Q(kind=DocumentKind.PHOTO)).order_by("-photo", "-created_at")
    titles = dict(ordered.values_list("pk", "title")[:_CHOICES])
    found = [(titles[pk], page) for pk, pages in pages_of(titles).items() for page in pages if page.ready]
    return found[: 4 * _CHOICES]
