"""Splits a document, joins documents, and moves a page to another. Each is one line of the history."""

import uuid
from collections.abc import Collection, Sequence
from dataclasses import replace

from django.db import transaction
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from document.file_names import title_from
from document.models import Document, Page
from document.queries.documents import get_document
from document.queries.pages import page_not_found
from document.services.desk import put_behind
from document.services.distributing import hand_over_links, locked_documents, place_pages, restrict
from document.services.documents import DocumentValues, create_document, delete_document, update_document
from document.services.following import Heirs, Layout, share_out_recognitions, share_out_texts
from document.services.joined_values import joined_values
from document.services.pages import discard_page
from document.services.regrouping_undo import remembering
from familienarchiv.account.models import User
from familienarchiv.base.errors import DomainError, invalid


@transaction.atomic
def split_document(
    *,
    actor: User,
    document_id: uuid.UUID | str,
    before_pages: Collection[int],
    remove_pages: Collection[int] = (),
) -> list[Document]:
    """Pages count from 1. The document keeps the first part, with its description and its links."""
    document = get_document(document_id, for_update=True)
    pages = list(document.pages.all())
    parts = _parts(pages, set(before_pages), set(remove_pages))
    with remembering(actor, "DOCUMENT_SPLIT" if parts[1:] else "PAGES_REMOVED", [document]) as step:
        for number in sorted(set(remove_pages)):
            discard_page(actor, pages[number - 1])
        made = [_new_part(actor, document, number, part[0]) for number, part in enumerate(parts[1:], 2)]
        put_behind(document, made)
        _distribute(actor, dict(zip([document, *made], parts, strict=True)), {})
        step.made, step.label = made, str(len(parts))
    return [document, *made]


@transaction.atomic
def join_documents(
    *, actor: User, document_id: uuid.UUID | str, other_ids: Sequence[uuid.UUID | str]
) -> Document:
    """Appends the others, which are deleted. If any of them is restricted, so is the whole."""
    document, *others = locked_documents([document_id, *other_ids])
    others = list(dict.fromkeys(others))
    if not others or document in others:
        raise invalid(_("Bitte wähle ein anderes Dokument, das angefügt werden soll."), field="document_ids")
    with remembering(actor, "DOCUMENTS_JOINED", [document, *others]) as step:
        step.label = others[0].title if len(others) == 1 else f"{others[0].title} (+{len(others) - 1})"
        values = joined_values(document, others)
        if any(other.restricted for other in others):
            restrict(actor, document)
        pages = [page for each in (document, *others) for page in each.pages.all()]
        layout: Layout = {document: pages} | {other: [] for other in others}
        _distribute(actor, layout, {other.pk: document.pk for other in others})
        for other in others:
            step.links += hand_over_links(actor, other, document)
            if other.signature and other.signature == values.signature:
                # First, so that the Signatur is free again when this is taken back.
                without = replace(DocumentValues.of(other), signature="")
                update_document(actor=actor, document_id=other.pk, values=without)
            delete_document(actor=actor, document_id=other.pk)
        return update_document(actor=actor, document_id=document.pk, values=replace(values, visibility=""))


@transaction.atomic
def move_page_to(
    *, actor: User, document_id: uuid.UUID, page_id: uuid.UUID, target_id: uuid.UUID, may_reveal: bool = False
) -> Document:
    """To the end of the target. A restricted page becomes visible only with `may_reveal`."""
    document, target = locked_documents([document_id, target_id])
    if document == target:
        raise invalid(_("Die Seite gehört schon zu diesem Dokument."), field="target")
    pages = list(document.pages.all())
    staying = [page for page in pages if page.pk != page_id]
    if staying == pages:
        raise page_not_found()
    if document.restricted and not target.restricted and not may_reveal:
        message = _("Diese Seite ist nur für Bearbeitende. In „%(title)s“ sähe sie die ganze Familie.")
        raise DomainError("VISIBILITY_CONFLICT", message % {"title": target.title}, field="may_reveal")
    with remembering(actor, "PAGE_MOVED", [document, target]) as step:
        step.label = target.title
        arriving = [page for page in pages if page.pk == page_id]
        layout = {document: staying, target: [*target.pages.all(), *arriving]}
        _distribute(actor, layout, {} if staying else {document.pk: target.pk})
    return target


def _distribute(actor: User, layout: Layout, heirs: Heirs) -> None:
    share_out_texts(actor, layout, heirs)
    share_out_recognitions(layout, heirs)
    place_pages(actor, layout)


def _parts(pages: Sequence[Page], cuts: set[int], removed: set[int]) -> list[list[Page]]:
    if len(pages) < 2:
        raise invalid(_("Aufteilen lässt sich nur ein Dokument mit mehreren Seiten."), field="before_pages")
    if not (cuts or removed):
        raise invalid(_("Bitte wähle, vor welchen Seiten ein neuer Brief beginnt."), field="before_pages")
    if not all(1 < number <= len(pages) for number in cuts):
        message = _("Trennen lässt sich nur vor den Seiten 2 bis %(last)d.")
        raise invalid(message % {"last": len(pages)}, field="before_pages")
    if not all(0 < number <= len(pages) for number in removed):
        message = _("Das Dokument hat nur die Seiten 1 bis %(last)d.")
        raise invalid(message % {"last": len(pages)}, field="remove_pages")
    if len(removed) == len(pages):
        raise invalid(_("Mindestens eine Seite muss bleiben."), field="remove_pages")
    parts: list[list[Page]] = [[]]
    for number, page in enumerate(pages, 1):
        if number in cuts:
            parts.append([])
        if number not in removed:
            parts[-1].append(page)
    return [part for part in parts if part]


def _new_part(actor: User, stack: Document, number: int, first_page: Page) -> Document:
    """Who wrote the first letter, and when, says nothing about the others."""
    whole = DocumentValues.of(stack)
    name = stack.title
    if stack.title_made_in and (whole.sender_ids or whole.receiver_ids):
        name = title_from(first_page.scan.file_name)
    title = f"{Truncator(name).chars(480)} ({number})"
    values = DocumentValues(title=title, kind=whole.kind, tag_ids=whole.tag_ids, visibility=whole.visibility)
    return create_document(actor=actor, values=values)
