"""The transcription editor, and the list of earlier versions."""

import json
import uuid

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from document.forms.transcription import TranscriptionForm, posted_number
from document.models import Document
from document.queries.documents import get_document
from document.queries.lines import has_lines
from document.queries.pages import pages_of
from document.queries.transcription import current_transcription, transcription_html, transcription_versions
from document.services.transcription import accept_transcription, restore_version, save_blocks
from document.transcript.blocks import Block, joined
from document.views.reading import scan_context
from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.account.queries.users import user_names
from familienarchiv.base.forms import errors_on
from familienarchiv.base.responses import wants_json
from person.mentions import mentioned_ids
from person.queries.persons import mentioned_persons


@curator_required
@transaction.atomic
def transcribe(request: UserRequest, document_id: uuid.UUID) -> HttpResponse:
    document = get_document(document_id, for_update=request.method == "POST")
    saved = current = current_transcription(document)
    form = TranscriptionForm(
        request.POST or None,
        initial={"text": current.blocks},
        number=current.version,
        changed_by=last_editor(document_id),
    )
    if form.is_valid():
        with errors_on(form):
            blocks = form.cleaned_data["text"]
            saved = save_blocks(
                actor=request.user, document_id=document_id, blocks=blocks, base_version=current.version
            )
            if "accept" in request.POST:
                accept_transcription(actor=request.user, document_id=document_id, base_version=saved.version)
    if form.is_bound and wants_json(request):
        return form.answer(saved.version)
    if form.is_valid():
        return redirect(document)
    return _editor(request, document, form, unchecked=current.unchecked)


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


def _editor(
    request: UserRequest, document: Document, form: TranscriptionForm, *, unchecked: bool
) -> HttpResponse:
    blocks = form["text"].value()
    persons = mentioned_persons(mentioned_ids(joined(blocks)))
    names = {
        str(pk): f"{person.display_name} ({person.life})" if person.life else person.display_name
        for pk, person in persons.items()
    }
    context = {
        **scan_context(document.pk, pages_of([document.pk])[document.pk]),
        "form": form,
        "has_lines": has_lines(document.pk),
        "title": document.title,
        "blocks": blocks or [Block("")],
        "unchecked": unchecked,
        "names": json.dumps(names),
    }
    return render(request, "document/editor/page.html", context)
