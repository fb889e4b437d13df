"""Correcting a draft line by line, each line under its picture."""

import json
import uuid
from collections.abc import Container
from dataclasses import dataclass

from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from document.forms.lines import LINE, LinesForm
from document.models import Document
from document.queries.documents import get_document
from document.queries.lines import Row, around, cut_since, lines_of, rows_of
from document.queries.pages import PageRef, get_page, page_not_found, pages_of
from document.queries.transcription import Transcription, current_transcription
from document.services.lines import note_corrections
from document.services.transcription import accept_transcription, save_blocks
from document.transcript.blocks import Block
from document.transcript.lines import edition_of
from document.transcript.strip import Strip, strip_of
from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.base.errors import DomainError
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
    document = get_document(_present_home(request, document_id), for_update=request.method == "POST")
    pages, current = pages_of([document.pk])[document.pk], current_transcription(document)
    found = lines_of(page.id for page in pages if page.ready)
    page = _chosen_page(request, pages, with_lines=found)
    context: dict[str, object] = {"document_id": document.pk, "title": document.title}
    if page is None:
        return render(request, _TEMPLATE, context)

    half, halves = cut_since(page.id, request.POST.get("half"))
    form = LinesForm(
        request.POST or None,
        stored=current.blocks,
        page_id=page.id,
        page_ids=[each.id for each in pages],
        halves=halves,
        changed_by=last_editor(document.pk),
    )
    # Whoever has checked one letter has not checked the one that it was joined to.
    saved = _save(request, document, page, form, current, may_accept=document.pk == document_id)
    if form.is_bound and wants_json(request):
        return form.answer(form.part_of(saved.blocks).checksum)
    following = next((each for each in pages[pages.index(page) + 1 :] if each.id in found), None)
    if form.is_valid():
        if following and "next" in request.POST:
            return redirect(_address(document.pk, following))
        return redirect(document)

    own: list[Block] = form["text"].value()
    lines = found.get(page.id, [])
    is_loose = any(block.text and not block.region for block in form.part.others)
    context |= {
        "form": form,
        "page": page,
        # The address under which the browser keeps what is not saved yet.
        "action": _address(document_id, page),
        "page_links": [
            (number, each, _address(document.pk, each))
            for number, each in enumerate(pages, 1)
            if each.id in found
        ],
        "following": following,
        "regions": [block.region or "" for block in own] or [around(lines, page.id)],
        "half": half,
        "edition": edition_of(lines),
        "rows": [_shown(row, number, page) for number, row in enumerate(rows_of(own, lines))],
        "unchecked": current.unchecked,
        "has_loose_text": is_loose and not own and not form.is_bound,
        "sender": document.senders.first(),
    }
    return render(request, _TEMPLATE, context)


def _save(
    request: UserRequest,
    document: Document,
    page: PageRef,
    form: LinesForm,
    current: Transcription,
    *,
    may_accept: bool,
) -> Transcription:
    saved = current
    if form.is_valid():
        with errors_on(form):
            blocks = form.whole_text()
            saved = save_blocks(
                actor=request.user, document_id=document.pk, blocks=blocks, base_version=current.version
            )
            if not form.conflicts:
                edition, own = request.POST.get("edition", ""), form.cleaned_data["text"]
                note_corrections(page.id, *form.corrections(), edition=edition, blocks=own)
            if may_accept and "accept" in request.POST:
                accept_transcription(actor=request.user, document_id=document.pk, base_version=saved.version)
    return saved


def _present_home(request: UserRequest, document_id: uuid.UUID) -> uuid.UUID:
    """What is typed for a page follows it through a split or a join."""
    try:
        return get_page(request.GET["seite"]).document_id if "seite" in request.GET else document_id
    except DomainError:
        return document_id


def _chosen_page(
    request: UserRequest, pages: list[PageRef], with_lines: Container[uuid.UUID]
) -> PageRef | None:
    """What was typed for one page is never saved on another. It is saved while its picture is made anew."""
    asked = next((page for page in pages if str(page.id) == request.GET.get("seite")), None)
    if not request.POST:
        return next((page for page in (asked, *pages) if page and page.id in with_lines), None)
    if asked is None:
        raise page_not_found()
    return asked


def _address(document_id: uuid.UUID, page: PageRef) -> str:
    return reverse("document:lines", args=[document_id], query={"seite": str(page.id)})


def _shown(row: Row, position: int, page: PageRef) -> ShownRow:
    if row.line is None:
        return ShownRow(row, f"text-{position}" if row.text.strip() else "", None, "[]")
    strip = strip_of(row.line.turned(page.rotation).read.polygon, page.width, page.height)
    doubts = [[word.text, word.alternatives] for word in row.line.read.words if word.uncertain]
    return ShownRow(row, f"{LINE}{row.number}", strip, json.dumps(doubts))
