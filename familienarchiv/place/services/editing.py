"""What curators do to places. None of it changes a wording in a record."""

import uuid
from collections.abc import Collection
from dataclasses import dataclass, replace

from django.db import transaction
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import invalid
from familienarchiv.base.models import check_fields, saving
from familienarchiv.base.text import tidy_place
from familienarchiv.base.values import Values
from familienarchiv.place.coordinates import Position
from familienarchiv.place.models import UNDECIDED, Place, PlacedBy, Wording
from familienarchiv.place.queries.places import get_place
from familienarchiv.place.queries.uses import tally
from familienarchiv.place.services.collecting import lock_places
from familienarchiv.place.wordings import LONGEST, gathering_key, name_among

#: Whose position wins in a merge, the weakest first.
_WEIGHTS = (PlacedBy.NOBODY, PlacedBy.ARCHIVE, PlacedBy.FILE, PlacedBy.CURATOR)


@dataclass(frozen=True, kw_only=True)
class PlaceValues(Values):
    name: str = ""
    latitude: float | None = None
    longitude: float | None = None


def check_place(place: Place) -> None:
    check_fields(place)
    if not place.name:
        raise invalid(_("Bitte gib dem Ort einen Namen."), field="name")
    if (place.latitude is None) != (place.longitude is None):
        missing = "latitude" if place.latitude is None else "longitude"
        raise invalid(_("Für einen Punkt auf der Karte braucht es Breite und Länge."), field=missing)
    if place.latitude is not None and not -90 <= place.latitude <= 90:
        raise invalid(_("Die Breite liegt zwischen −90 und 90 Grad."), field="latitude")
    if place.longitude is not None and not -180 <= place.longitude <= 180:
        raise invalid(_("Die Länge liegt zwischen −180 und 180 Grad."), field="longitude")


@transaction.atomic
def update_place(
    *, actor: User | None, place_id: uuid.UUID | str, values: PlaceValues, placed_by: str = ""
) -> Place:
    """A position that changes is the curator's, unless `placed_by` says whose."""
    place = get_place(place_id, for_update=True)
    before, old = history.snapshot(place), PlaceValues.of(place)
    values.assign_to(place)
    place.name = place.name.strip()
    is_moved = (place.latitude, place.longitude) != (old.latitude, old.longitude)
    place.placed_by = placed_by or (PlacedBy.CURATOR if is_moved else place.placed_by)
    place.waiting = place.placed_by in UNDECIDED and (place.waiting or place.name != old.name)
    check_place(place)
    with saving():
        place.save()
    history.record_updated(actor, place, before)
    return place


@transaction.atomic
def set_position(*, actor: User | None, place_id: uuid.UUID | str, position: Position | None) -> Place:
    """Also confirms the position that it has. None says that it is no point on a map."""
    place = get_place(place_id, for_update=True)
    latitude, longitude = position or (None, None)
    values = PlaceValues(name=place.name, latitude=latitude, longitude=longitude)
    return update_place(actor=actor, place_id=place.pk, values=values, placed_by=PlacedBy.CURATOR)


@transaction.atomic
def merge_places(*, actor: User | None, place_id: uuid.UUID, other_ids: Collection[uuid.UUID]) -> Place:
    """The place keeps its name, and gets the others' wordings and the best vouched position of all."""
    lock_places()
    place, others = get_place(place_id, for_update=True), _others(place_id, other_ids)
    with history.one_line(actor, "PLACES_MERGED", place) as line:
        line.details["label"] = _names(others)
        for wording in Wording.objects.filter(place__in=others).order_by("text"):
            move_wording(actor=actor, wording=wording, place_id=place.pk)
        best = max([place, *others], key=_weight)
        if best is not place:
            values = replace(PlaceValues.of(best), name=place.name)
            place = update_place(actor=actor, place_id=place.pk, values=values, placed_by=best.placed_by)
        for other in others:
            history.record_deleted(actor, other)
            other.delete()
    return place


@transaction.atomic
def split_off(*, actor: User | None, place_id: uuid.UUID, text: str) -> Place:
    """Makes one of a place's wordings a place of its own, and returns that."""
    lock_places()
    place = get_place(place_id, for_update=True)
    wordings = {wording.text: wording for wording in place.wordings.all()}
    if text not in wordings or len(wordings) == 1:
        raise invalid(_("Diese Schreibweise lässt sich hier nicht mehr abtrennen."))
    own = Place.objects.create(name=tidy_place(text)[:LONGEST])
    with history.one_line(actor, "WORDING_SPLIT_OFF", place) as line:
        line.details["label"] = text
        move_wording(actor=actor, wording=wordings.pop(text), place_id=own.pk)
        if _is_named_after(place, text, wordings):
            counts = tally(wordings)
            name = name_among({each: sum(counts.get(each, {}).values()) for each in wordings})
            update_place(actor=actor, place_id=place.pk, values=replace(PlaceValues.of(place), name=name))
    look_up_again(place.pk)
    return own


def _is_named_after(place: Place, text: str, others: Collection[str]) -> bool:
    """Then the name goes with the wording, which may be one that readers must not see."""
    key = gathering_key(place.name)
    if key != gathering_key(text) or place.name in map(tidy_place, others):
        return False
    return place.name == tidy_place(text) or key not in map(gathering_key, others)


def look_up_again(place_id: uuid.UUID) -> None:
    """What the archive found may have come from a wording that the place has lost or got back."""
    Place.objects.filter(pk=place_id, placed_by__in=UNDECIDED).update(waiting=True)


def move_wording(*, actor: User | None, wording: Wording, place_id: uuid.UUID) -> None:
    before = history.snapshot(wording)
    wording.place = get_place(place_id)
    wording.save()
    history.record_updated(actor, wording, before)


@transaction.atomic
def keep_apart(*, actor: User | None, place_id: uuid.UUID, other_ids: Collection[uuid.UUID]) -> None:
    """They are no longer offered as duplicates of the place."""
    lock_places()
    place = get_place(place_id, for_update=True)
    others = [other for other in _others(place_id, other_ids) if str(other.pk) not in place.kept_apart]
    if others:
        ids = [str(other.pk) for other in others]
        place.kept_apart += ids
        place.save()
        details = {"label": _names(others), "other_ids": ids}
        history.record_action(actor, "PLACES_KEPT_APART", place, details=details)


@transaction.atomic
def offer_again(*, actor: User | None, place_id: uuid.UUID | str, other_ids: Collection[str]) -> Place:
    place = get_place(place_id, for_update=True)
    place.kept_apart = [pk for pk in place.kept_apart if pk not in other_ids]
    place.save()
    history.record_action(actor, "PLACES_OFFERED_AGAIN", place)
    return place


def _others(place_id: uuid.UUID, other_ids: Collection[uuid.UUID]) -> list[Place]:
    if not other_ids or place_id in other_ids:
        raise invalid(_("Bitte wähle einen anderen Ort."), field="other")
    return [get_place(pk, for_update=True) for pk in dict.fromkeys(other_ids)]


def _names(places: list[Place]) -> str:
    return "; ".join(place.name for place in places)


def _weight(place: Place) -> tuple[int, bool]:
    return _WEIGHTS.index(PlacedBy(place.placed_by)), place.position is not None
