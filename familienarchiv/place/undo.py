"""How the Chronik takes back what happens to places."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from familienarchiv.account.models import Change, User
from familienarchiv.account.undo import Action, Changes, Outcome, Rule, insert
from familienarchiv.place.models import UNDECIDED, Place, Wording
from familienarchiv.place.queries.places import get_place
from familienarchiv.place.services.editing import (
    PlaceValues,
    look_up_again,
    move_wording,
    offer_again,
    update_place,
)


def _update_place(actor: User, place: Place, changes: Changes) -> None:
    placed_by = changes.pop("placed_by", place.placed_by)
    values = replace(PlaceValues.of(place), **changes)
    update_place(actor=actor, place_id=place.pk, values=values, placed_by=placed_by)


def _insert_place(actor: User, place: Place) -> None:
    place.waiting = place.placed_by in UNDECIDED and not place.position
    insert(actor, place)


def _move_wording(actor: User, wording: Wording, changes: Changes) -> None:
    move_wording(actor=actor, wording=wording, place_id=changes["place_id"])
    if not wording.place.position:
        look_up_again(wording.place_id)


def _stay_at_place(actor: User, change: Change) -> Outcome:
    """The line's steps do the work. They need the place that they were about."""
    return Outcome(get_place(str(change.subject_id)), [])


def _offer_again(actor: User, change: Change) -> Outcome:
    place = offer_again(actor=actor, place_id=str(change.subject_id), other_ids=change.details["other_ids"])
    return Outcome(place, [])


RULES = {Place: Rule(_update_place, _insert_place), Wording: Rule(_move_wording)}
ACTIONS = {
    "PLACES_MERGED": Action(
        _("%(actor)s hat „%(label)s“ mit „%(subject)s“ zusammengeführt."), _stay_at_place
    ),
    "WORDING_SPLIT_OFF": Action(_("%(actor)s hat „%(label)s“ von „%(subject)s“ abgetrennt."), _stay_at_place),
    "PLACES_KEPT_APART": Action(
        _("%(actor)s hat „%(subject)s“ und „%(label)s“ als verschiedene Orte markiert."), _offer_again
    ),
    "PLACES_OFFERED_AGAIN": Action(_("%(actor)s lässt zu „%(subject)s“ wieder ähnliche Orte vorschlagen.")),
}
