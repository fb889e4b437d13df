"""What taking back an edit and restoring a record share."""

import uuid

from django.utils import timezone
from django.utils.translation import gettext as _

from familienarchiv.account.models import Change, User
from familienarchiv.account.queries.changes import visible_changes
from familienarchiv.account.undo import Outcome
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.models import get_or_raise
from familienarchiv.site.chronik.fields import Model, model_named
from familienarchiv.site.chronik.rules import RULES
from person.models import MergedPerson, Person
from person.services.relationships import lock_relationships

__all__ = [
    "Outcome",
    "cannot_be_taken_back",
    "claim",
    "claim_line",
    "get_change",
    "mark_taken_back",
    "present_id",
]


def get_change(user: User, change_id: uuid.UUID) -> Change:
    missing = DomainError("CHANGE_NOT_FOUND", _("Diese Änderung steht nicht in der Chronik."))
    return get_or_raise(visible_changes(user), change_id, missing)


def claim_line(user: User, change_id: uuid.UUID) -> Change:
    """Whoever takes something back may write edges. That lock also makes a double click take turns."""
    lock_relationships()
    change = get_change(user, change_id)
    if change.taken_back_at:
        raise invalid(_("Diese Änderung ist schon zurückgenommen."))
    return change


def claim(user: User, change_id: uuid.UUID, *actions: str) -> tuple[Change, Model]:
    """A line with one of the actions, about a model that has a rule."""
    change = claim_line(user, change_id)
    model = model_named(change.subject_type)
    if change.action not in actions or not model or model not in RULES:
        raise cannot_be_taken_back()
    return change, model


def cannot_be_taken_back() -> DomainError:
    return invalid(_("Diese Änderung lässt sich nicht zurücknehmen."))


def mark_taken_back(change: Change) -> None:
    change.taken_back_at = timezone.now()
    change.save(update_fields=["taken_back_at"])


def present_id(model: Model, pk: uuid.UUID) -> uuid.UUID | None:
    """None if the record is gone. Somebody who was merged lives on in the other person."""
    if model._base_manager.filter(pk=pk).exists():
        return pk
    if model is Person:
        return MergedPerson.objects.filter(pk=pk).values_list("person_id", flat=True).first()
    return None
