"""Arranges a document's pages. No file is touched."""

import uuid

from django.db import transaction

from document.models import Page
from document.queries.documents import get_document
from document.queries.pages import page_not_found
from document.services.following import reorder_text
from document.services.jobs import queue_previews
from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.models import get_or_raise


@transaction.atomic
def rotate_page(*, actor: User, document_id: uuid.UUID, page_id: uuid.UUID, quarter_turns: int) -> None:
    """Clockwise."""
    page = locked_page(document_id, page_id)
    before = history.snapshot(page)
    page.rotation = (page.rotation + 90 * quarter_turns) % 360
    page.save(update_fields=["rotation"])
    history.record_updated(actor, page, before)


@transaction.atomic
def move_page(*, actor: User, document_id: uuid.UUID, page_id: uuid.UUID, position: int) -> None:
    """Positions count from 1. One beyond either end means that end."""
    page = locked_page(document_id, page_id)
    before = list(page.document.pages.all())
    pages = [other for other in before if other != page]
    pages.insert(min(max(position - 1, 0), len(pages)), page)
    if pages != before:
        renumber(pages)
        # The order is the one line in the Chronik. The text's earlier order stays among its versions.
        with history.parts_of(uuid.uuid4()):
            reorder_text(actor, page.document, before, pages)
        history.record_action(actor, "PAGES_REORDERED", page.document)


@transaction.atomic
def remove_page(*, actor: User, document_id: uuid.UUID, page_id: uuid.UUID) -> None:
    """A scan goes with its last page. The files stay, so that the history can bring both back."""
    page = locked_page(document_id, page_id)
    discard_page(actor, page)
    renumber(list(page.document.pages.all()))


@transaction.atomic
def retry_preview(*, document_id: uuid.UUID, page_id: uuid.UUID) -> None:
    page = locked_page(document_id, page_id)
    page.scan.pages.filter(width=0).update(fault="")
    queue_previews(page.scan_id)


def locked_page(document_id: uuid.UUID, page_id: uuid.UUID) -> Page:
    """Whoever writes a page holds the lock of its document."""
    return get_or_raise(get_document(document_id, for_update=True).pages.all(), page_id, page_not_found())


def discard_page(actor: User, page: Page) -> None:
    record = page if page.scan.pages.count() > 1 else page.scan
    history.record_deleted(actor, record)
    record.delete()


def renumber(pages: list[Page]) -> None:
    for position, page in enumerate(pages, 1):
        page.position = position
    Page.objects.bulk_update(pages, ["position"])
