"""Births, deaths and weddings, for the timeline. Nothing here checks a permission."""

import uuid
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from django.db.models import Q, QuerySet, Value

from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.models.window import Window, count_by_year
from familienarchiv.base.text import tidy_place
from familienarchiv.base.visibility import Visibility
from person.models import Person, Relationship, RelationType
from person.queries.persons import REF_COLUMNS, PersonRef

PersonIds = Collection[uuid.UUID] | None
Rows = QuerySet[Any, Any]


class Occasion(IntEnum):
    """The values are ranks: on one date a birth comes first and a death last."""

    BIRTH = 0
    MARRIAGE = 1
    DEATH = 8


# Only ever narrowed, never read as they are. Django takes longer to resolve their columns than to run them.
_FAMILY = Person.objects.filter(family_member=True)
_COUPLES = Relationship.objects.filter(relation_type=RelationType.SPOUSE_OF)
_BIRTHS = _FAMILY.values_list(Value(Occasion.BIRTH.value), "birth_place", *REF_COLUMNS)
_DEATHS = _FAMILY.values_list(Value(Occasion.DEATH.value), "death_place", *REF_COLUMNS)
_WEDDINGS = _COUPLES.values_list(
    "id",
    *(f"{end}__{column}" for end in ("person", "related_person") for column in REF_COLUMNS),
    "visibility",
    *Relationship.since.columns,
)


@dataclass(frozen=True)
class Subjects:
    """Whose births, deaths and weddings are wanted. None is everybody's."""

    births: PersonIds = None
    deaths: PersonIds = None
    weddings: PersonIds = None


@dataclass(frozen=True, slots=True)
class LifeEvent:
    occasion: Occasion
    #: Of the person, or of the relationship.
    source_id: uuid.UUID
    date: ArchiveDate
    persons: tuple[PersonRef, ...]
    place: str = ""
    #: Of the relationship.
    restricted: bool = False


def births_and_deaths(window: Window, subjects: Subjects) -> list[LifeEvent]:
    """One query; the window's limit holds for each of the two."""
    births = window.cut(_of(_BIRTHS, subjects.births), Person.birth, Occasion.BIRTH)
    deaths = window.cut(_of(_DEATHS, subjects.deaths), Person.death, Occasion.DEATH)
    events = []
    for rank, place, *row in births.union(deaths, all=True):
        person = PersonRef.from_row(row)
        date = person.birth if rank == Occasion.BIRTH else person.death
        events.append(LifeEvent(Occasion(rank), person.id, date, (person,), tidy_place(place)))
    return events


def weddings(window: Window, subjects: Subjects) -> list[LifeEvent]:
    """One query."""
    edges = window.cut(_with(_WEDDINGS, subjects.weddings), Relationship.since, Occasion.MARRIAGE)
    one = len(REF_COLUMNS)
    return [
        LifeEvent(
            Occasion.MARRIAGE,
            pk,
            ArchiveDate.stored(*row[2 * one + 1 :]),
            (PersonRef.from_row(row[:one]), PersonRef.from_row(row[one:])),
            restricted=row[2 * one] == Visibility.CURATORS,
        )
        for pk, *row in edges
    ]


def count_life_events(window: Window, subjects: Subjects) -> Counter[int]:
    """By year, in one query."""
    return count_by_year(
        (window.select(_of(_FAMILY, subjects.births), Person.birth), Person.birth),
        (window.select(_of(_FAMILY, subjects.deaths), Person.death), Person.death),
        (window.select(_with(_COUPLES, subjects.weddings), Relationship.since), Relationship.since),
    )


def first_partner_id(relationship_id: uuid.UUID) -> uuid.UUID | None:
    return Relationship.objects.filter(pk=relationship_id).values_list("person_id", flat=True).first()


def _of(persons: Rows, ids: PersonIds) -> Rows:
    return persons if ids is None else persons.filter(pk__in=ids)


def _with(couples: Rows, ids: PersonIds) -> Rows:
    return couples if ids is None else couples.filter(Q(person__in=ids) | Q(related_person__in=ids))
