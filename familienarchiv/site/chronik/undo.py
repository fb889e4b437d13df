"""Takes one edit back, field by field. What was changed again since stays, unless somebody says otherwise."""

import hashlib
import uuid
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.db import models, transaction
from django.utils.translation import gettext as _

from familienarchiv.account.models import Change, User
from familienarchiv.account.services import history
from familienarchiv.account.services.history import Snapshot
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.models import get_or_raise
from familienarchiv.site.chronik.changes import Outcome, claim, mark_taken_back, present_id
from familienarchiv.site.chronik.fields import Field, Model, changed_fields, fields_of
from familienarchiv.site.chronik.names import names_of
from familienarchiv.site.chronik.rules import RULES


class AlreadyUndoneError(DomainError):
    def __init__(self) -> None:
        super().__init__(
            "VALIDATION_ERROR", _("Der Eintrag steht schon wieder so da wie vor dieser Änderung.")
        )


@dataclass(frozen=True)
class Reversal:
    field: Field
    now: Any
    then: Any
    changed_since: bool = False

    @property
    def consent(self) -> str:
        """Names the value that would be overwritten, so that it does not cover a still later edit."""
        return hashlib.sha256(f"{self.field.name} {self.now!r}".encode()).hexdigest()


def plan_undo(change: Change, record: models.Model) -> tuple[list[Reversal], list[str]]:
    """The fields that would change, and a sentence on each link that cannot come back."""
    current = history.snapshot(record)
    reversals, gone = [], []
    for field in changed_fields(type(record), change.before, change.after):
        old, new, now = (field.value(snapshot) for snapshot in (change.before, change.after, current))
        if field.target:
            today = {pk: present_id(field.target, pk) for pk in {*field.ids(old)} ^ {*field.ids(new)}}
            gone += [(field.target, pk) for pk in field.ids(old) if not today.get(pk, pk)]
            if field.is_many:
                # Only the links that this edit made or cut, so later ones cannot be in the way.
                made, cut = ({today[pk] for pk in {*a} - {*b}} - {None} for a, b in ((new, old), (old, new)))
                old, new = tuple(sorted({*now} - made | cut, key=str)), now
            elif old and not today[old]:
                continue
            else:
                old, new = today.get(old), today.get(new)
        if now != old:
            reversals.append(Reversal(field, now, old, changed_since=now != new))
    message = _("„%(name)s“ steht nicht mehr im Archiv und wird nicht verknüpft.")
    reversals = _with_their_group(reversals, change, type(record), current)
    return reversals, [message % {"name": name} for name in names_of(gone).values()]


def _group(model: Model) -> list[Field]:
    """What a model names in `undone_together`: half of one position and half of another is none."""
    return [field for field in fields_of(model) if field.name in getattr(model, "undone_together", ())]


def _with_their_group(
    reversals: list[Reversal], change: Change, model: Model, current: Snapshot
) -> list[Reversal]:
    group = _group(model)
    if not any(each.field in group for each in reversals):
        return reversals
    changed_since = any(field.value(current) != field.value(change.after) for field in group)
    whole = (
        Reversal(field, field.value(current), field.value(change.before), changed_since) for field in group
    )
    return [each for each in reversals if each.field not in group] + [
        each for each in whole if each.now != each.then
    ]


@transaction.atomic
def undo_change(*, actor: User, change_id: uuid.UUID, overwrite: Collection[str] = ()) -> Outcome:
    """`overwrite` holds the `consent` of each later edit that is to go too."""
    change, model = claim(actor, change_id, "UPDATED")
    gone = DomainError("RECORD_NOT_FOUND", _("Der Eintrag ist gelöscht. Hole ihn zuerst zurück."))
    record = get_or_raise(model._base_manager.select_for_update(), str(change.subject_id), gone)
    reversals, skipped = plan_undo(change, record)
    kept = [each for each in reversals if each.changed_since and each.consent not in overwrite]
    if any(each.field in _group(model) for each in kept):
        kept = [each for each in reversals if each in kept or each.field in _group(model)]
    message = _("„%(label)s“ wurde später noch einmal geändert und bleibt, wie es ist.")
    skipped += [message % {"label": each.field.label} for each in kept]
    changes = {each.field.name: each.then for each in reversals if each not in kept}
    if not changes and kept:
        raise DomainError("UNDO_CONFLICT", " ".join(skipped))
    if not changes:
        raise invalid(" ".join(skipped)) if skipped else AlreadyUndoneError()
    RULES[model].update(actor, record, changes)
    if not skipped:
        mark_taken_back(change)
    return Outcome(record, skipped)
