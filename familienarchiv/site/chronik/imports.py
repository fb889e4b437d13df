"""Takes an import back: what it made goes, unless somebody has changed it or built on it since."""

import json
import re
import uuid
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import connection, models, transaction
from django.db.models import F, Q
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from document.models import Scan
from familienarchiv.account.models import Change, User
from familienarchiv.account.services import history
from familienarchiv.base.errors import invalid
from familienarchiv.base.locks import lock
from familienarchiv.site.chronik.changes import Outcome, cannot_be_taken_back, claim_line, mark_taken_back
from familienarchiv.site.chronik.fields import Model, model_named
from familienarchiv.site.chronik.rules import RULES
from person.models import CarriedLines, Citation, Fact, Source

_ID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")
#: Somebody who came with the import and stays keeps these.
_PARTS = (Fact, Citation, CarriedLines)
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
    going = set().union(*made.values()) - _changed_since(line) - _scans_worked_with(line)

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
    needed = _needed_by_deletions(line)
    with history.parts_of(own.pk):
        for model, ids in plan.going.items():
            for record in model._base_manager.filter(pk__in=needed.intersection(ids)):
                _keep_in_history(actor, record)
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


def _scans_worked_with(line: Change) -> set[str]:
    """Somebody has transcribed their letter since, or sorted or removed its pages."""
    scan_ids = line.made.get(Scan._meta.label_lower)
    if not scan_ids:
        return set()
    later = Change.objects.filter(created_at__gt=line.created_at).exclude(actor_id=None)
    transcribed = Q(before__has_key="transcription", after__has_key="transcription") & ~Q(
        before__transcription=F("after__transcription")
    )
    letters = later.filter(transcribed | Q(action__in=["TRANSCRIPTION_ACCEPTED", "PAGES_REORDERED"]))
    scans = Scan.objects.filter(document__in=letters.values("subject_id"))
    owners = later.filter(owner_ids__overlap=scan_ids).values_list("owner_ids", flat=True)
    return {*scans.values_list(_text("pk"), flat=True), *(str(pk) for ids in owners for pk in ids)}


def _needed_by_deletions(line: Change) -> set[str]:
    """The ids that records deleted since point at: a scan cannot come back without its letter."""
    later = Change.objects.filter(created_at__gt=line.created_at, action="DELETED", taken_back_at=None)
    rows = later.values_list("before", "details").iterator()
    return {pk for row in rows for pk in _ID.findall(json.dumps(row))}


def _keep_in_history(actor: User, record: models.Model) -> None:
    """As if it were deleted by hand, so that it can be restored, or erased with its files."""
    deletion = history.record_deleted(actor, record)
    deletion.details["links"] = [
        link
        for link in deletion.details["links"]
        if not hasattr(model_named(link["model"]), "is_import_record")
    ]
    deletion.save(update_fields=["details"])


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
            if not hasattr(model, "holds_nothing") and (holder := _holder_column(model, target)):
                pairs = list(rows.values_list(_text(holder), _text(column)))
                yield from pairs
                if model in _PARTS and target is not Source:
                    yield from ((owner, part) for part, owner in pairs if owner in made[target])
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
