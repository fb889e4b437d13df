"""Creates, edits and deletes a document."""

import uuid
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from document.forms.document import DocumentForm
from document.queries.desk import current_pile
from document.queries.documents import document_refs, get_document
from document.queries.hints import text_of
from document.queries.pages import pages_of
from document.services.documents import DocumentValues, create_document, delete_document, update_document
from document.views import fills
from document.views.reading import scan_context
from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.base.forms import errors_on
from familienarchiv.base.forms.picker import Picked


@curator_required
def create(request: UserRequest) -> HttpResponse:
    senders, receivers = (tuple(Picked.of(request.GET.getlist(key)).ids) for key in ("von", "an"))
    initial = DocumentValues(sender_ids=senders, receiver_ids=receivers)
    form = _form(request, initial)
    if form.is_settled():
        with errors_on(form):
            with transaction.atomic():
                document = create_document(actor=request.user, values=form.values(request.user))
            messages.success(request, _("„%(title)s“ ist eingetragen.") % {"title": document.title})
            return redirect(document)
    return render(request, "document/catalogue/form.html", {"form": form})


@curator_required
@transaction.atomic
def edit(request: UserRequest, document_id: uuid.UUID) -> HttpResponse:
    document = get_document(document_id, for_update=request.method == "POST")
    form = _form(request, DocumentValues.of(document), changed_by=last_editor(document_id))
    if form.is_settled():
        with errors_on(form):
            with transaction.atomic():
                update_document(actor=request.user, document_id=document_id, values=form.values(request.user))
            messages.success(request, _("Die Angaben sind gespeichert."))
            return redirect(document)
    context = {
        **scan_context(document_id, pages_of([document_id])[document_id]),
        "form": form,
        "document": document,
        "suggested": fills.suggested(document_refs([document_id])[document_id], text_of(document)),
    }
    return render(request, "document/catalogue/form.html", context)


@curator_required
def delete(request: UserRequest, document_id: uuid.UUID) -> HttpResponse:
    document = get_document(document_id)
    if request.method == "POST":
        following = current_pile().next_after(document_id) if document.undescribed else None
        delete_document(actor=request.user, document_id=document_id)
        message = _("„%(title)s“ ist gelöscht. In der Chronik kannst du das Dokument zurückholen.")
        messages.success(request, message % {"title": document.title})
        if following:
            return redirect(f"{reverse('document:desk')}?dokument={following}")
        return redirect("document:desk" if document.undescribed else "document:list")
    context = {"document": document, "pages": len(pages_of([document_id])[document_id])}
    return render(request, "document/catalogue/delete.html", context)


def _form(request: UserRequest, values: DocumentValues, **options: Any) -> DocumentForm:
    data = request.POST if request.method == "POST" else None
    return DocumentForm(data, initial=dict(vars(values)), **options)
