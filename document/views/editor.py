"""The transcription editor, and the list of earlier versions."""

import json
import uuid

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from document.forms.transcription import posted_blocks, posted_number
from document.models import Document
from document.queries.documents import get_document
from document.queries.pages import pages_of
from document.queries.transcription import current_transcription, transcription_html, transcription_versions
from document.services.transcription import accept_transcription, restore_version, save_blocks
from document.transcript.blocks import Block, joined
from document.views.reading import scan_context
from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.users import user_names
from familienarchiv.base.errors import DomainError
from familienarchiv.base.responses import wants_json
from person.mentions import mentioned_ids, without_mentions
from person.queries.persons import mentioned_persons


@curator_required
def transcribe(request: UserRequest, document_id: uuid.UUID) -> HttpResponse:
    if request.method != "POST":
        document = get_document(document_id)
        current = current_transcription(document)
        return _editor(request, document, current.blocks, {"version": current.version})
    blocks, version = posted_blocks(request.POST), posted_number(request.POST, "version")
    try:
        saved = save_blocks(actor=request.user, document_id=document_id, blocks=blocks, base_version=version)
        if "accept" in request.POST:
            accept_transcription(actor=request.user, document_id=document_id, base_version=saved.version)
    except DomainError as error:
        if error.code == "TRANSCRIPTION_CONFLICT":
            conflict = _conflict(get_document(document_id))
            if wants_json(request):
                return JsonResponse({"code": error.code, **conflict}, status=409)
            return _editor(request, get_document(document_id), blocks, conflict)
        if wants_json(request):
            raise
        return _editor(
            request, get_document(document_id), blocks, {"version": version, "message": error.message}
        )
    if wants_json(request):
        return JsonResponse({"version": saved.version})
    return redirect("document:detail", document_id)


@require_POST
def accept(request: UserRequest, document_id: uuid.UUID) -> HttpResponse:
    version = posted_number(request.POST, "version")
    accept_transcription(actor=request.user, document_id=document_id, base_version=version)
    messages.success(request, _("Die Abschrift gilt jetzt als geprüft."))
    return redirect("document:detail", document_id)


@curator_required
def versions(request: UserRequest, document_id: uuid.UUID) -> HttpResponse:
    if request.method == "POST":
        number, version = posted_number(request.POST, "number"), posted_number(request.POST, "version")
        restore_version(actor=request.user, document_id=document_id, number=number, base_version=version)
        messages.success(request, _("Die frühere Fassung gilt wieder. Die bisherige bleibt in der Liste."))
        return redirect("document:detail", document_id)
    document = get_document(document_id)
    current, stored = current_transcription(document), transcription_versions(document)
    listed = [current, *stored] if current.version and current.saved_at is None else stored
    names = user_names(version.author_id for version in listed)
    texts = transcription_html(version.text for version in listed)
    rows = [
        {"version": version, "html": html, "author": version.author_id and names.get(version.author_id)}
        for version, html in zip(listed, texts, strict=True)
    ]
    context = {"document_id": document_id, "title": document.title, "rows": rows, "current": current.version}
    return render(request, "document/editor/versions.html", context)


def _conflict(document: Document) -> dict[str, object]:
    theirs = current_transcription(document)
    name = user_names([theirs.author_id]).get(theirs.author_id) if theirs.author_id else None
    message = (
        _("%(name)s hat inzwischen eine andere Fassung gespeichert.") % {"name": name}
        if name
        else _("Inzwischen wurde eine andere Fassung gespeichert.")
    )
    return {"version": theirs.version, "message": message, "theirs": without_mentions(theirs.text)}


def _editor(
    request: UserRequest, document: Document, blocks: list[Block], state: dict[str, object]
) -> HttpResponse:
    persons = mentioned_persons(mentioned_ids(joined(blocks)))
    names = {
        str(pk): f"{person.display_name} ({person.life})" if person.life else person.display_name
        for pk, person in persons.items()
    }
    context = {
        **scan_context(document.pk, pages_of([document.pk])[document.pk]),
        **state,
        "title": document.title,
        "blocks": blocks or [Block("")],
        "unchecked": current_transcription(document).unchecked,
        "names": json.dumps(names),
    }
    return render(request, "document/editor/page.html", context)
