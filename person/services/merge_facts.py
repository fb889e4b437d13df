"""What becomes of facts and citations when two persons, or two of their edges, become one."""

import uuid
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from django.apps import apps
from django.db import models

from familienarchiv.account.models import User
from familienarchiv.base.visibility import Visibility
from person.fact_types import BAPTISMS
from person.models import CarriedLines, Citation, Fact, Person, Relationship
from person.services.facts import FactValues, update_fact
from person.services.stand_ins import refresh_stand_ins

Owner = Person | Relationship | Fact


@dataclass
class Handover:
    """Moves what the kept record lacks. What is there twice stays with the other, and goes with it."""

    actor: User | None
    #: For `hand_back`.
    moved: list[dict[str, Any]] = field(default_factory=list)

    def everything(self, kept: Person | Relationship, other: Person | Relationship) -> None:
        column = str(kept._meta.model_name)
        known = {_says(fact): fact for fact in Fact.objects.filter(**{column: kept})}
        new = []
        for fact in Fact.objects.filter(**{column: other}):
            twin = known.get(_says(fact))
            if twin and _carries_no_more(fact, twin):
                self._combine(twin, fact)
            else:
                new.append(fact)
        self._move(new, kept, other)
        self._citations(kept, other)
        self._move(CarriedLines.objects.filter(**{column: other}), kept, other)

    def _combine(self, kept: Fact, other: Fact) -> None:
        self._citations(kept, other)
        if other.restricted and not kept.restricted:
            values = replace(FactValues.of(kept), visibility=Visibility.CURATORS)
            update_fact(actor=self.actor, fact_id=kept.pk, values=values)

    def _citations(self, kept: Owner, other: Owner) -> None:
        known = {_cites(citation): citation for citation in kept.citations.all()}
        new = []
        for citation in other.citations.all():
            twin = known.get(_cites(citation))
            if not (twin and _carries_no_more(citation, twin)):
                new.append(citation)
        self._move(new, kept, other)

    def _move(self, rows: Iterable[models.Model], kept: Owner, other: Owner) -> None:
        if not (records := list(rows)):
            return
        model, column = type(records[0]), str(kept._meta.model_name)
        ids = [str(record.pk) for record in records]
        model._base_manager.filter(pk__in=ids).update(**{column: kept})
        ends = {"from": str(other.pk), "to": str(kept.pk)}
        self.moved.append({"model": model._meta.label_lower, "field": column, "ids": ids, **ends})


def hand_back(moved: Iterable[dict[str, Any]]) -> None:
    """As far as the rows are still where the merge put them, and their former owner is back."""
    person_ids = []
    for rows in moved:
        model, column = apps.get_model(rows["model"]), rows["field"]
        if model._meta.get_field(column).related_model.objects.filter(pk=rows["from"]).exists():
            still_there = model._base_manager.filter(pk__in=rows["ids"])
            person_ids += still_there.values_list("person_id", flat=True)
            still_there.filter(_still_with(column, rows["to"])).update(**{column: rows["from"]})
            person_ids.append(uuid.UUID(rows["from"]))
    refresh_stand_ins(person_ids)


def _still_with(column: str, owner_id: str) -> models.Q:
    """The person may since have been merged into a third."""
    if column == "person":
        return models.Q(person=owner_id) | models.Q(person__former_ids=owner_id)
    return models.Q((column, owner_id))


def _carries_no_more(other: Fact | Citation, kept: Fact | Citation) -> bool:
    return other.carried in ({}, kept.carried)


def _says(fact: Fact) -> tuple[object, ...]:
    kind = BAPTISMS if fact.type in BAPTISMS else fact.type
    return kind, fact.name, fact.value, fact.date, fact.place, fact.note.strip()


def _cites(citation: Citation) -> tuple[object, ...]:
    return citation.source_id, citation.about, citation.page, citation.quotation, citation.note
