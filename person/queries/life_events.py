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
_NO_PLACE = Value("")
_FAMILY = Person.objects.filter(family_member=True)
_COUPLES = Relationship.objects.filter(relation_type=RelationType.SPOUSE_OF)
_BIRTHS = _FAMILY.values_list(Value(Occasion.BIRTH.value), "birth_place", *REF_COLUMNS)
_DEATHS = _FAMILY.values_list(Value(Occasion.DEATH.value), "death_place", *REF_COLUMNS)
_WITHOUT_BIRTH, _WITHOUT_DEATH = _FAMILY.filter(birth_date=None), _FAMILY.filter(death_date=None)
_BAPTISMS = _WITHOUT_BIRTH.values_list(Value(Occasion.BIRTH.value), _NO_PLACE, *REF_COLUMNS)
_BURIALS = _WITHOUT_DEATH.values_list(Value(Occasion.DEATH.value), _NO_PLACE, *REF_COLUMNS)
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
    #: Only where they stand in for a missing birth and death.
    baptisms: PersonIds = ()
    burials: PersonIds = ()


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
    #: The date is that of the baptism or the burial.
    stands_in: bool = False


def births_and_deaths(window: Window, subjects: Subjects) -> list[LifeEvent]:
    """One query; the window's limit holds for each kind."""
    kinds = [
        (_BIRTHS, subjects.births, Person.birth, Occasion.BIRTH),
        (_DEATHS, subjects.deaths, Person.death, Occasion.DEATH),
        (_BAPTISMS, subjects.baptisms, Person.baptism, Occasion.BIRTH),
        (_BURIALS, subjects.burials, Person.burial, Occasion.DEATH),
    ]
    cuts = [window.cut(_of(rows, ids), block, rank) for rows, ids, block, rank in kinds if _anybody(ids)]
    if not cuts:
        return []
    events = []
    for rank, place, *row in cuts[0].union(*cuts[1:], all=True) if cuts[1:] else cuts[0]:
        person = PersonRef.from_row(row)
        own, stand_in = (
            (person.birth, person.baptism) if rank == Occasion.BIRTH else (person.death, person.burial)
        )
        date = own if own.known else stand_in
        events.append(
            LifeEvent(Occasion(rank), person.id, date, (person,), tidy_place(place), stands_in=not own.known)
        )
    return events


def weddings(window: Window, subjects: Subjects) -> list[LifeEvent]:
    """One query."""
    if not _anybody(subjects.weddings):
        return []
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
    stand_ins = (
        (_WITHOUT_BIRTH, subjects.baptisms, Person.baptism),
        (_WITHOUT_DEATH, subjects.burials, Person.burial),
    )
    return count_by_year(
        (window.select(_of(_FAMILY, subjects.births), Person.birth), Person.birth),
        (window.select(_of(_FAMILY, subjects.deaths), Person.death), Person.death),
        (window.select(_with(_COUPLES, subjects.weddings), Relationship.since), Relationship.since),
        *((window.select(_of(rows, ids), block), block) for rows, ids, block in stand_ins if _anybody(ids)),
    )


def first_partner_id(relationship_id: uuid.UUID) -> uuid.UUID | None:
    return Relationship.objects.filter(pk=relationship_id).values_list("person_id", flat=True).first()


def _anybody(ids: PersonIds) -> bool:
    return ids is None or bool(ids)


def _of(persons: Rows, ids: PersonIds) -> Rows:
    return persons if ids is None else persons.filter(pk__in=ids)


def _with(couples: Rows, ids: PersonIds) -> Rows:
    return couples if ids is None else couples.filter(Q(person__in=ids) | Q(related_person__in=ids))
