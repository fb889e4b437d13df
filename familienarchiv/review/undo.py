from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from familienarchiv.account.models import Change, User
from familienarchiv.account.undo import Action, Outcome
from familienarchiv.review.queries import HintKey, key_from_json
from familienarchiv.review.services import dismiss_hint, show_hint_again
from person.queries.persons import get_person, get_person_or_successor


def _key_today(change: Change) -> HintKey:
    """Its persons may have been merged into others since."""
    key = key_from_json(change.details["hint"])
    other_id = get_person_or_successor(key.other_id).pk if key.other_id else None
    return replace(key, person_id=get_person_or_successor(key.person_id).pk, other_id=other_id)


def _show_again(actor: User, change: Change) -> Outcome:
    key = _key_today(change)
    show_hint_again(actor=actor, key=key)
    return Outcome(get_person(key.person_id), [])


def _dismiss(actor: User, change: Change) -> Outcome:
    return Outcome(dismiss_hint(actor=actor, key=_key_today(change)), [])


ACTIONS = {
    "HINT_DISMISSED": Action(_("%(actor)s hat den Hinweis „%(subject)s“ ausgeblendet."), _show_again),
    "HINT_SHOWN_AGAIN": Action(_("%(actor)s lässt den Hinweis „%(subject)s“ wieder zeigen."), _dismiss),
}
