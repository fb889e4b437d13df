"""Which lines can be taken back, and by what."""

from django.db import transaction

from familienarchiv.account.models import Change, User
from familienarchiv.site.chronik.changes import Outcome, cannot_be_taken_back, claim_line, mark_taken_back
from familienarchiv.site.chronik.groups import undo_group
from familienarchiv.site.chronik.imports import undo_import
from familienarchiv.site.chronik.rules import ACTIONS


def is_reversible_whole(change: Change) -> bool:
    """For lines other than one edit or one deletion."""
    if change.action == "IMPORTED":
        # The example family has a button of its own.
        return bool(change.details.get("knows_what_it_made")) and "example" not in change.after
    action = ACTIONS.get(change.action)
    return bool(action and (action.take_back or "parts" in change.details))


@transaction.atomic
def take_back_whole(*, actor: User, change: Change) -> Outcome:
    if not is_reversible_whole(change):
        raise cannot_be_taken_back()
    if change.action == "IMPORTED":
        return undo_import(actor=actor, change_id=change.pk)
    take_back = ACTIONS[change.action].take_back
    if take_back is None:
        return undo_group(actor=actor, change_id=change.pk)
    change = claim_line(actor, change.pk)
    outcome = take_back(actor, change)
    mark_taken_back(change)
    return outcome
