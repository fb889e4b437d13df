"""Editing the items of a Lesereise. All of it works with plain forms."""

import uuid
from dataclasses import replace

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.base.forms import errors_on
from familienarchiv.base.responses import wants_json
from geschichte.forms import AddLettersForm, NoteForm
from geschichte.queries.geschichten import get_geschichte, get_item, locked_geschichte
from geschichte.queries.texts import text_html
from geschichte.services import items
from geschichte.services.items import ItemValues


def _to_editor(geschichte_id: uuid.UUID, item_id: uuid.UUID | None = None) -> HttpResponse:
    anchor = f"station-{item_id}" if item_id else "stationen"
    return redirect(reverse("geschichte:edit", args=[geschichte_id], fragment=anchor))


@curator_required
def add_letters(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse:
    geschichte = get_geschichte(request.user, geschichte_id)
    form = AddLettersForm(request.POST or None)
    if form.is_valid():
        with errors_on(form), transaction.atomic():
            added = [
                items.append_item(
                    actor=request.user, geschichte_id=geschichte_id, values=ItemValues(document_id=pk)
                )
                for pk in form.cleaned_data["letters"]
            ]
            return _to_editor(geschichte_id, added[0].pk)
    return render(request, "geschichte/edit/add_letters.html", {"geschichte": geschichte, "add_form": form})


@require_POST
def add_from_document(request: UserRequest, document_id: uuid.UUID) -> HttpResponse:
    journey = get_geschichte(request.user, request.POST.get("journey", ""))
    item = items.append_item(
        actor=request.user, geschichte_id=journey.pk, values=ItemValues(document_id=document_id)
    )
    message = _("Das ist jetzt Station %(number)d der Lesereise „%(title)s“.")
    messages.success(request, message % {"number": item.position, "title": journey.title})
    return redirect("document:detail", document_id)


@curator_required
def add_bridge(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse:
    """`?vor=` names the item that the text leads to. Without it, or if that is gone, the text comes last."""
    geschichte = get_geschichte(request.user, geschichte_id)
    following = next(
        (item for item in geschichte.items.all() if str(item.pk) == request.GET.get("vor")), None
    )
    form = NoteForm(request.POST or None)
    if form.is_valid():
        with errors_on(form):
            item = items.append_item(
                actor=request.user,
                geschichte_id=geschichte_id,
                values=ItemValues(note=form.cleaned_data["note"]),
                position=following.position if following else None,
            )
            return _to_editor(geschichte_id, item.pk)
    context = {"geschichte": geschichte, "form": form, "following": following}
    return render(request, "geschichte/edit/note.html", context)


@curator_required
@transaction.atomic
def edit_note(request: UserRequest, geschichte_id: uuid.UUID, item_id: uuid.UUID) -> HttpResponse:
    geschichte = (
        locked_geschichte(geschichte_id) if request.POST else get_geschichte(request.user, geschichte_id)
    )
    item = get_item(geschichte, item_id)
    form = NoteForm(request.POST or None, initial={"note": item.note}, changed_by=last_editor(item_id))
    if form.is_valid():
        with errors_on(form):
            items.update_item(
                actor=request.user,
                geschichte_id=geschichte_id,
                item_id=item_id,
                values=replace(ItemValues.of(item), note=form.cleaned_data["note"]),
                typing=wants_json(request),
            )
    if form.is_bound and wants_json(request):
        return form.answer()
    if form.is_valid():
        return _to_editor(geschichte_id, item_id)
    return render(
        request, "geschichte/edit/note.html", {"geschichte": geschichte, "item": item, "form": form}
    )


@require_POST
def move(request: UserRequest, geschichte_id: uuid.UUID, item_id: uuid.UUID) -> HttpResponse:
    by = -1 if request.POST.get("direction") == "up" else 1
    items.move_item(actor=request.user, geschichte_id=geschichte_id, item_id=item_id, by=by)
    return _to_editor(geschichte_id, item_id)


@require_POST
def sort_by_date(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse:
    items.sort_items_by_date(actor=request.user, geschichte_id=geschichte_id)
    return _to_editor(geschichte_id)


@curator_required
def remove(request: UserRequest, geschichte_id: uuid.UUID, item_id: uuid.UUID) -> HttpResponse:
    geschichte = get_geschichte(request.user, geschichte_id)
    item = get_item(geschichte, item_id)
    if request.method != "POST":
        context = {"geschichte": geschichte, "item": item, "note": text_html(item.note)}
        return render(request, "geschichte/edit/remove.html", context)
    items.remove_item(actor=request.user, geschichte_id=geschichte_id, item_id=item_id)
    return _to_editor(geschichte_id)
