"""Saying what a place is called and where it lies."""

import uuid
from collections.abc import Iterable

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.base.errors import invalid
from familienarchiv.base.forms import errors_on
from familienarchiv.place.atlas import Pin, browser_data
from familienarchiv.place.coordinates import Position, read_position
from familienarchiv.place.forms import PlaceForm
from familienarchiv.place.gazetteer import Candidate, suggest
from familienarchiv.place.models import PlacedBy
from familienarchiv.place.queries.candidates import candidates_for, label_of, surroundings_of
from familienarchiv.place.queries.places import all_places, get_place, place_ref
from familienarchiv.place.services.editing import set_position, update_place
from familienarchiv.place.wordings import LONGEST

_OPEN_A_PAGE = 10


@curator_required
def open_places(request: UserRequest) -> HttpResponse:
    places = all_places()
    page = Paginator([one for one in places if one.is_open], _OPEN_A_PAGE).get_page(request.GET.get("seite"))
    near = surroundings_of(places)
    rows = [(place, _choices(candidates_for(place, near))) for place in page]
    return render(request, "place/open.html", {"page": page, "rows": rows})


@curator_required
def edit(request: UserRequest, place_id: uuid.UUID) -> HttpResponse:
    place = place_ref(place_id)
    with transaction.atomic():
        form = PlaceForm(request.POST or None, get_place(place_id, for_update=request.method == "POST"))
        if form.is_valid():
            with errors_on(form):
                by = PlacedBy.CURATOR if "position" in request.POST else ""
                saved = update_place(
                    actor=request.user, place_id=place_id, values=form.values(), placed_by=by
                )
                messages.success(request, _("„%(name)s“ ist gespeichert.") % {"name": saved})
                return redirect(_way_back(request) or saved)
    near, sought = surroundings_of(all_places()), request.GET.get("suche", "").strip()[:LONGEST]
    candidates = suggest(sought, near) if sought else candidates_for(place, near)
    pins = [Pin(label_of(one), one.latitude, one.longitude) for one in candidates]
    context = {
        "place": place,
        "form": form,
        "sought": sought,
        "choices": _choices(candidates),
        "map": browser_data([] if place.position and not sought else pins),
        "way_back": _way_back(request) or place.url,
    }
    return render(request, "place/edit.html", context)


@curator_required
@require_POST
def choose(request: UserRequest, place_id: uuid.UUID) -> HttpResponse:
    """`position` is a candidate's, or the place's own to confirm it, or "none"."""
    chosen = request.POST.get("position", "")
    position = read_position(chosen)
    if position is None and chosen != "none":
        raise invalid(_("Für einen Punkt auf der Karte braucht es Breite und Länge."))
    place = set_position(actor=request.user, place_id=place_id, position=position)
    done = (
        _("„%(name)s“ steht jetzt auf der Karte.")
        if position
        else _("„%(name)s“ bleibt ohne Punkt auf der Karte.")
    )
    messages.success(request, done % {"name": place})
    return redirect(_way_back(request) or place)


def _way_back(request: UserRequest) -> str:
    """`?offen=2` is for whoever came from that page of the open places."""
    number = request.GET.get("offen", "")
    return f"{reverse('place:open')}?{urlencode({'seite': number})}" if number else ""


def _choices(candidates: Iterable[Candidate]) -> list[tuple[str, Position]]:
    return [(label_of(one), Position(one.latitude, one.longitude)) for one in candidates]
