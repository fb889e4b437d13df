"""Births, deaths and weddings, for the timeline. Nothing here checks a permission."""

import uuid
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum

from django.db.models import Q, QuerySet, Value

from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.models.window import Window, count_by_year
from familienarchiv.base.text import tidy_place
from person.models import Person, Relationship, RelationType
from person.queries.persons import REF_COLUMNS, PersonRef

PersonIds = Collection[uuid.UUID] | None


class Occasion(IntEnum):
    """The values are ranks: on one date a birth comes first and a death last."""

    BIRTH = 0
    MARRIAGE = 1
    DEATH = 8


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


def births_and_deaths(window: Window, subjects: Subjects) -> list[LifeEvent]:
    """One query; the window's limit holds for each of the two."""
    births, deaths = (
        window.cut(_family(ids), block, occasion).values_list(Value(occasion.value), place, *REF_COLUMNS)
        for ids, block, occasion, place in (
            (subjects.births, Person.birth, Occasion.BIRTH, "birth_place"),
            (subjects.deaths, Person.death, Occasion.DEATH, "death_place"),
        )
    )
    events = []
    for rank, place, *row in births.union(deaths, all=True):
        person = PersonRef.from_row(row)
        date = person.birth if rank == Occasion.BIRTH else person.death
        events.append(LifeEvent(Occasion(rank), person.id, date, (person,), tidy_place(place)))
    return events


def weddings(window: Window, subjects: Subjects) -> list[LifeEvent]:
    """One query."""
    couple = [f"{end}__{column}" for end in ("person", "related_person") for column in REF_COLUMNS]
    edges = window.cut(_couples(subjects.weddings), Relationship.since, Occasion.MARRIAGE)
    one = len(REF_COLUMNS)
    return [
        LifeEvent(
            Occasion.MARRIAGE,
            pk,
            ArchiveDate.stored(*row[2 * one :]),
            (PersonRef.from_row(row[:one]), PersonRef.from_row(row[one:])),
        )
        for pk, *row in edges.values_list("id", *couple, *Relationship.since.columns)
    ]


def count_life_events(window: Window, subjects: Subjects) -> Counter[int]:
    """By year, in one query."""
    return count_by_year(
        (window.select(_family(subjects.births), Person.birth), Person.birth),
        (window.select(_family(subjects.deaths), Person.death), Person.death),
        (window.select(_couples(subjects.weddings), Relationship.since), Relationship.since),
    )


def first_partner_id(relationship_id: uuid.UUID) -> uuid.UUID | None:
    return Relationship.objects.filter(pk=relationship_id).values_list("person_id", flat=True).first()


def _family(ids: PersonIds) -> QuerySet[Person]:
    family = Person.objects.filter(family_member=True)
    return family if ids is None else family.filter(pk__in=ids)


def _couples(ids: PersonIds) -> QuerySet[Relationship]:
    couples = Relationship.objects.filter(relation_type=RelationType.SPOUSE_OF)
    return couples if ids is None else couples.filter(Q(person__in=ids) | Q(related_person__in=ids))
