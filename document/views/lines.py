"""Correcting a draft line by line, each line under its picture."""

import json
import uuid
from dataclasses import dataclass
from functools import partial

from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from document.forms.lines import LINE, LinesForm
from document.models import Document
from document.queries.documents import get_document
from document.queries.lines import Row, around, is_on_page, lines_of, rows_of
from document.queries.pages import PageRef, page_not_found, pages_of
from document.queries.transcription import Transcription, current_transcription
from document.services.lines import note_corrections
from document.services.transcription import accept_transcription, save_blocks
from document.transcript.blocks import Block
from document.transcript.strip import Strip, strip_of
from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.base.forms import errors_on
from familienarchiv.base.responses import wants_json

_TEMPLATE = "document/editor/lines.html"


@dataclass(frozen=True)
class ShownRow:
    row: Row
    #: Of its field; empty for an empty line between paragraphs.
    name: str
    strip: Strip | None
    #: For lines.js: each uncertain word with its other readings.
    doubts: str


@curator_required
@transaction.atomic
def line_mode(request: UserRequest, document_id: uuid.UUID) -> HttpResponse:
    document = get_document(document_id, for_update=request.method == "POST")
    pages, current = pages_of([document_id])[document_id], current_transcription(document)
    found = lines_of(page.id for page in pages if page.ready)
    page = _chosen_page(request, [page for page in pages if page.id in found])
    context: dict[str, object] = {"document_id": document_id, "title": document.title}
    if page is None:
        if request.POST:
            raise page_not_found()
        return render(request, _TEMPLATE, context)

    is_own = partial(is_on_page, page_id=page.id, only_page=len(pages) == 1)
    later = {each.id for each in pages[pages.index(page) + 1 :]}
    form = LinesForm(
        request.POST or None,
        stored=current.blocks,
        is_own=is_own,
        comes_later=lambda block: block.region is not None and block.region.page_id in later,
        number=current.version,
        changed_by=last_editor(document_id),
    )
    saved = _save(request, document, page, form, current)
    if form.is_bound and wants_json(request):
        return form.answer(saved.version)
    following = next((each for each in pages if each.id in later and each.id in found), None)
    if form.is_valid():
        if following and "next" in request.POST:
            return redirect(_address(document_id, following))
        return redirect(document)

    blocks: list[Block] = form["text"].value()
    own = [block for block in blocks if is_own(block)]
    rows = rows_of(own, found[page.id])
    context |= {
        "form": form,
        "page": page,
        "action": _address(document_id, page),
        "page_links": [
            (number, each, _address(document_id, each))
            for number, each in enumerate(pages, 1)
            if each.id in found
        ],
        "following": following,
        "regions": [block.region or "" for block in own] or [around(found[page.id], page.id)],
        "rows": [_shown(row, number, page) for number, row in enumerate(rows)],
        "unchecked": current.unchecked,
        "has_loose_text": not own and any(block.text and not block.region for block in blocks),
        "sender": document.senders.first(),
    }
    return render(request, _TEMPLATE, context)


def _save(
    request: UserRequest, document: Document, page: PageRef, form: LinesForm, current: Transcription
) -> Transcription:
    saved = current
    if form.is_valid():
        with errors_on(form):
            blocks = form.cleaned_data["text"]
            saved = save_blocks(
                actor=request.user, document_id=document.pk, blocks=blocks, base_version=current.version
            )
            if not form.conflicts:
                note_corrections(page.id, *form.corrections())
            if "accept" in request.POST:
                accept_transcription(actor=request.user, document_id=document.pk, base_version=saved.version)
    return saved


def _chosen_page(request: UserRequest, pages: list[PageRef]) -> PageRef | None:
    """What was typed for one page is never saved on another."""
    asked = next((page for page in pages if str(page.id) == request.GET.get("seite")), None)
    return asked if request.POST else asked or next(iter(pages), None)


def _address(document_id: uuid.UUID, page: PageRef) -> str:
    return reverse("document:lines", args=[document_id], query={"seite": str(page.id)})


def _shown(row: Row, position: int, page: PageRef) -> ShownRow:
    if row.line is None:
        return ShownRow(row, f"text-{position}" if row.text else "", None, "[]")
    strip = strip_of(row.line.turned(page.rotation).read.polygon, page.width, page.height)
    doubts = [[word.text, word.alternatives] for word in row.line.read.words if word.uncertain]
    return ShownRow(row, f"{LINE}{row.number}", strip, json.dumps(doubts))
