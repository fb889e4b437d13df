"""Reading, writing and deleting a curated event."""

import uuid
from contextlib import suppress

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from document.queries.documents import document_refs
from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.account.queries.users import user_names
from familienarchiv.base.dates import UNKNOWN, read_date
from familienarchiv.base.errors import DomainError
from familienarchiv.base.forms import errors_on, suggestions
from familienarchiv.base.forms.picker import Picked
from person.queries.facts import get_fact, stand_in_id
from person.queries.life_events import first_partner_id
from timeline.entries import is_derived_id
from timeline.forms.event import EventForm
from timeline.queries.events import event_entry, get_event
from timeline.queries.suggestions import EVENTS
from timeline.services import events as services
from timeline.services.events import EventValues
from timeline.services.world_history import add_world_history


def detail(request: UserRequest, event_id: uuid.UUID) -> HttpResponse:
    event = get_event(event_id)
    names = user_names([event.created_by, event.updated_by])
    context = {
        "event": event,
        "entry": event_entry(event.pk),
        "created_by": names.get(event.created_by),
        "updated_by": names.get(event.updated_by) if event.version else None,
    }
    return render(request, "timeline/event.html", context)


def event_suggestions(request: UserRequest) -> HttpResponse:
    return suggestions(request, EVENTS)


@curator_required
def create(request: UserRequest) -> HttpResponse:
    # What the form was started from is no stored event, so nobody else can have changed it.
    typed = EventForm.without_version(request.POST)
    form = EventForm(typed or None, initial=EventForm.initial_from(_prefilled(request)))
    if form.is_valid():
        with errors_on(form):
            event = services.create_event(actor=request.user, values=form.values())
            messages.success(request, _("Das Ereignis steht jetzt im Zeitstrahl."))
            return redirect(event)
    return render(request, "timeline/event_form.html", {"form": form})


@curator_required
@transaction.atomic
def edit(request: UserRequest, event_id: str) -> HttpResponse:
    if is_derived_id(event_id):
        return redirect(_source_url(event_id))
    try:
        event = get_event(event_id, for_update=request.method == "POST")
    except DomainError:
        if request.method != "POST":
            raise
        messages.warning(
            request,
            _("Jemand hat dieses Ereignis inzwischen gelöscht. Du kannst deine Fassung neu eintragen."),
        )
        as_new = EventForm.without_version(request.POST)
        return render(request, "timeline/event_form.html", {"form": EventForm(as_new)})
    form = EventForm(
        request.POST or None,
        initial=EventForm.initial_from(EventValues.of(event)),
        number=event.version,
        changed_by=last_editor(event.pk),
    )
    if form.is_valid():
        with errors_on(form):
            version = form.seen.number or 0
            services.update_event(
                actor=request.user, event_id=event.pk, version=version, values=form.values()
            )
            messages.success(request, _("Die Änderungen sind gespeichert."))
            return redirect(event)
    return render(request, "timeline/event_form.html", {"form": form, "event": event})


@curator_required
def delete(request: UserRequest, event_id: uuid.UUID) -> HttpResponse:
    event = get_event(event_id)
    if request.method != "POST":
        return render(request, "timeline/event_delete.html", {"event": event})
    services.delete_event(actor=request.user, event_id=event.pk)
    messages.success(request, _("„%(title)s“ ist gelöscht.") % {"title": event.title})
    return redirect(reverse("timeline:index", query={"jahr": event.date.year}))


@require_POST
def world_history(request: UserRequest) -> HttpResponse:
    count = len(add_world_history(actor=request.user))
    added = ngettext(
        "%(count)d Ereignis der Weltgeschichte ist dazugekommen.",
        "%(count)d Ereignisse der Weltgeschichte sind dazugekommen.",
        count,
    )
    messages.success(request, added % {"count": count})
    return redirect("timeline:index")


def _prefilled(request: UserRequest) -> EventValues:
    """An event can be started from a year, a person or a letter."""
    person_ids, date = Picked.of(request.GET.get("person")).ids, UNKNOWN
    with suppress(DomainError):
        date = read_date(request.GET.get("jahr", ""))
    documents = document_refs(Picked.of(request.GET.get("dokument")).ids)
    for document in documents.values():
        person_ids += [person.id for person in (*document.senders, *document.receivers)]
        date = document.date if document.date.known else date
    return EventValues(date=date, person_ids=tuple(person_ids), document_ids=tuple(documents))


def _source_url(entry_id: str) -> str:
    kind, _colon, source = entry_id.partition(":")
    ids = Picked.of(source).ids
    if ids and kind == "fact":
        return reverse("person:edit_fact", args=[get_fact(ids[0]).persons[0].pk, ids[0]])
    if ids and kind in ("birth", "death") and (fact_id := stand_in_id(ids[0], for_birth=kind == "birth")):
        return reverse("person:edit_fact", args=[ids[0], fact_id])
    if ids and kind != "marriage":
        return reverse("person:edit", args=ids)
    if ids and (partner_id := first_partner_id(ids[0])):
        return reverse("person:edit_relationship", args=[partner_id, ids[0]])
    raise Http404
