"""Says which pages the worker is to search for faces. Callers hold the document's row lock."""

from django.db.models import Q, QuerySet

from document.models import DocumentKind, Page
from document.services.jobs import queue_examination


def seek_faces(pages: QuerySet[Page], *, urgent: bool = False) -> None:
    """A page that has no picture yet is queued when it gets one."""
    pages.update(seeks_faces=True)
    for page_id in pages.filter(width__gt=0).values_list("pk", flat=True):
        queue_examination(page_id, urgent=urgent)


def seek_faces_again(page: Page) -> None:
    """After a turn or a crop: only upright faces are found. Not once a curator has begun to name them."""
    is_begun = page.faces.filter(Q(person__isnull=False) | Q(asked=True)).exists()
    if page.seeks_faces or (page.document.kind == DocumentKind.PHOTO and not is_begun):
        seek_faces(Page.objects.filter(pk=page.pk), urgent=True)
