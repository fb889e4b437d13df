"""Keeps on each person the baptism and the burial that stand in for a missing birth and death."""

import re
import uuid
from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any, Protocol

from familienarchiv.base.dates import UNKNOWN, ArchiveDate
from familienarchiv.base.visibility import Visibility
from person.fact_types import AFTER_DEATH, BAPTISMS, BURIALS
from person.models import Fact, Person
from person.models.person import BAPTISM, BURIAL

#: How imports wrote a burial into the notes before there were facts.
BURIED_IN_NOTES = re.compile(r"^(?:Begräbnis|Einäscherung|Testamentseröffnung):", re.MULTILINE)


class _Fact(Protocol):
    @property
    def type(self) -> str: ...
    @property
    def date(self) -> ArchiveDate: ...
    @property
    def visibility(self) -> str: ...


def stand_ins(facts: Collection[_Fact]) -> dict[str, Any]:
    """Values for the person. A restricted burial says that they are dead, and nothing more."""
    return {
        "baptism": _first(facts, BAPTISMS),
        "burial": _first(facts, BURIALS),
        "buried": any(fact.type in AFTER_DEATH for fact in facts),
    }


def refresh_stand_ins(person_ids: Iterable[uuid.UUID | None]) -> None:
    """Whoever writes facts calls this afterwards."""
    ids = {pk for pk in person_ids if pk}
    persons = list(Person.objects.select_for_update().filter(pk__in=ids).order_by("pk"))
    facts = defaultdict(list)
    for fact in Fact.objects.filter(person__in=persons, type__in=(*BAPTISMS, *AFTER_DEATH)):
        facts[fact.person_id].append(fact)
    for person in persons:
        values = stand_ins(facts[person.pk])
        values["buried"] |= person.buried and bool(BURIED_IN_NOTES.search(person.notes))
        if any(getattr(person, name) != value for name, value in values.items()):
            dates = BAPTISM.values(values["baptism"]) | BURIAL.values(values["burial"])
            Person.objects.filter(pk=person.pk).update(buried=values["buried"], **dates)


def _first(facts: Iterable[_Fact], types: tuple[str, ...]) -> ArchiveDate:
    dated = (one for one in facts if one.type in types and one.date.known)
    dates = [one.date for one in dated if one.visibility == Visibility.FAMILY]
    return min(dates, key=lambda date: date.sort_key or 0, default=UNKNOWN)
