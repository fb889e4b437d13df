"""Takes an import back: what it made goes, unless somebody has changed it or built on it since."""

import uuid
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import connection, models, transaction
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from familienarchiv.account.models import Change, User
from familienarchiv.account.services import history
from familienarchiv.base.errors import invalid
from familienarchiv.base.locks import lock
from familienarchiv.site.chronik.changes import Outcome, cannot_be_taken_back, claim_line, mark_taken_back
from familienarchiv.site.chronik.fields import Model, model_named
from familienarchiv.site.chronik.rules import RULES

_MENTIONED = """
    SELECT id::text, unnest(mentioned_person_ids(transcription)) FROM document_document
    WHERE strpos(transcription, '@[') > 0
    UNION ALL
    SELECT id::text, unnest(mentioned_person_ids(body || item_notes)) FROM geschichte_geschichte
"""


@dataclass(frozen=True)
class Withdrawal:
    """Ids as text, by model, in the order in which they can go."""

    going: dict[Model, list[str]]
    staying: dict[Model, list[str]]


def plan_withdrawal(line: Change) -> Withdrawal:
    made = {model: set(ids) for label, ids in line.made.items() if (model := model_named(label))}
    going = set().union(*made.values()) - _changed_since(line)

    # Whatever stays holds on to what it points at, and so on.
    holds: dict[str, list[str]] = defaultdict(list)
    for holder, held in _links(made, line):
        if held in going:
            holds[holder].append(held)
    holders = [holder for holder in holds if holder not in going]
    while holders:
        held_now = going.intersection(holds[holders.pop()])
        going -= held_now
        holders += held_now

    plan = Withdrawal({}, {})
    for model in (model for model, rule in RULES.items() if rule.withdraw and model in made):
        present = made[model].intersection(model._base_manager.values_list(_text("pk"), flat=True))
        plan.going[model], plan.staying[model] = sorted(present & going), sorted(present - going)
    return plan


@transaction.atomic
def undo_import(*, actor: User, change_id: uuid.UUID) -> Outcome:
    # In the order in which the importers take them.
    lock("sheets")
    line = claim_line(actor, change_id)
    if line.action != "IMPORTED" or not line.made:
        raise cannot_be_taken_back()
    _wait_for_open_saves(line)
    plan = plan_withdrawal(line)
    if not any(plan.going.values()):
        raise invalid(_("Mit allem, was aus dieser Datei kam, wurde inzwischen gearbeitet. Es bleibt."))
    own = Change(
        actor_id=actor.pk,
        action="IMPORT_TAKEN_BACK",
        subject_label=line.subject_label,
        details={"removed": {model._meta.label_lower: len(ids) for model, ids in plan.going.items()}},
    )
    with history.parts_of(own.pk):
        for model, ids in plan.going.items():
            if withdraw := RULES[model].withdraw:
                withdraw(actor, [uuid.UUID(pk) for pk in ids])
    own.save()
    mark_taken_back(line)
    return Outcome(line, [])


def _wait_for_open_saves(line: Change) -> None:
    """With the rows locked, nobody can change or link one of them between the plan and its deletion."""
    with connection.cursor() as cursor:
        for label, ids in line.made.items():
            if model := model_named(label):
                table = connection.ops.quote_name(model._meta.db_table)
                cursor.execute(f"SELECT FROM {table} WHERE id = ANY(%s::uuid[]) FOR UPDATE", [ids])


def _changed_since(line: Change) -> set[str]:
    later = Change.objects.filter(created_at__gt=line.created_at).exclude(subject_id=None)
    return set(later.values_list(_text("subject_id"), flat=True))


def _links(made: dict[Model, set[str]], line: Change) -> Iterator[tuple[str, str]]:
    """Pairs of a record and one that it points at, for everything that can point at what was made."""
    for target in made:
        for relation in target._meta.get_fields(include_hidden=True):
            if not isinstance(relation, models.ManyToOneRel):
                continue
            model, column = relation.field.model, relation.field.attname
            rows = model._base_manager.order_by()
            if hasattr(model, "is_import_record"):
                rows = rows.filter(created_at__gt=line.created_at)
            if holder := _holder_column(model, target):
                yield from rows.values_list(_text(holder), _text(column))
    with connection.cursor() as cursor:
        cursor.execute(_MENTIONED)
        yield from cursor


def _holder_column(model: Model, target: Model) -> str | None:
    """A many-to-many link belongs to the record that has the field: a letter holds its sender."""
    owner: Any = model._meta.auto_created
    if not owner:
        return "pk"
    if owner is target:
        return None
    return next(end.attname for end in model._meta.fields if end.related_model is owner)


def _text(column: str) -> Cast:
    return Cast(column, models.TextField())
