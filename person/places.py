"""Where persons name a place. See `familienarchiv.place.columns`."""

import uuid
from collections.abc import Collection

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from familienarchiv.base.visibility import Visibility
from familienarchiv.place.columns import Column, Kind, Stage, Told
from person.fact_types import AFTER_DEATH, BAPTISMS
from person.models import Fact, Person, Relationship, RelationType
from person.queries.fact_refs import fact_refs
from person.queries.persons import person_refs
from person.wedding_place import wedding_wording, wedding_wording_sql

Ids = Collection[uuid.UUID]

_AT_EITHER_END = "person_id = %(person)s OR related_person_id = %(person)s"
_STAGE_OF_FACT = f"""CASE
    WHEN type IN {AFTER_DEATH} THEN {Stage.AFTERWARDS}
    WHEN type IN {BAPTISMS} AND fact_date IS NULL THEN {Stage.EARLY}
    ELSE {Stage.BY_DATE}
END"""


def _births(ids: Ids) -> dict[uuid.UUID, Told]:
    return _of_persons(_("Geburt"), ids)


def _deaths(ids: Ids) -> dict[uuid.UUID, Told]:
    return _of_persons(_("Tod"), ids)


def _of_persons(title: str, ids: Ids) -> dict[uuid.UUID, Told]:
    return {pk: Told(title, one.url, [one], one.restricted) for pk, one in person_refs(ids).items()}


def _weddings(ids: Ids) -> dict[uuid.UUID, Told]:
    edges = Relationship.objects.filter(pk__in=ids)
    rows = list(edges.values_list("pk", "visibility", "person_id", "related_person_id"))
    persons = person_refs(pk for row in rows for pk in row[2:])
    found = {}
    for pk, visibility, *ends in rows:
        if couple := [persons[end] for end in ends if end in persons]:
            restricted = visibility == Visibility.CURATORS or any(one.restricted for one in couple)
            found[pk] = Told(_("Heirat"), couple[0].url, couple, restricted)
    return found


def _facts(ids: Ids) -> dict[uuid.UUID, Told]:
    found = {}
    for fact in fact_refs(Fact.objects.filter(pk__in=ids)):
        restricted = fact.restricted or any(one.restricted for one in fact.persons)
        found[fact.id] = Told(Truncator(fact.heading).chars(120), fact.url, fact.persons, restricted)
    return found


COLUMNS = (
    Column(Kind.BIRTH, Person, "birth_place", Person.birth, "id = %(person)s", _births, f"{Stage.BIRTH}"),
    Column(Kind.DEATH, Person, "death_place", Person.death, "id = %(person)s", _deaths, f"{Stage.DEATH}"),
    Column(
        Kind.MARRIAGE,
        Relationship,
        wedding_wording_sql("notes"),
        Relationship.since,
        _AT_EITHER_END,
        _weddings,
        only="relation_type = 'SPOUSE_OF' AND notes <> ''",
        read=lambda edge: wedding_wording(edge.notes) if edge.relation_type == RelationType.SPOUSE_OF else "",
    ),
    Column(
        Kind.FACT,
        Fact,
        "place",
        Fact.date,
        "person_id = %(person)s"
        f" OR relationship_id = ANY(ARRAY(SELECT id FROM person_relationship WHERE {_AT_EITHER_END}))",
        _facts,
        _STAGE_OF_FACT,
    ),
)
