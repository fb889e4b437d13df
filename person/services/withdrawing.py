"""Removes what an import made, and its memory of that, so that the file can be imported again."""

import uuid
from collections import defaultdict
from collections.abc import Callable, Collection

from familienarchiv.account.models import User
from person.fact_types import AFTER_DEATH, BAPTISMS
from person.models import CarriedLines, Citation, Fact, Person, PersonSource, Relationship, Source
from person.models.source import MEDIA_OF, RECORDS_OF
from person.services.stand_ins import refresh_stand_ins

_BATCH = 5000


def withdraw_persons(actor: User, ids: Collection[uuid.UUID]) -> None:
    for batch in _batches(ids):
        PersonSource.objects.filter(person__in=batch).delete()
        Person.objects.filter(pk__in=batch).only("pk").delete()
    trees = PersonSource.objects.exclude(person=None).values("source")
    PersonSource.objects.filter(source__in=(RECORDS_OF, MEDIA_OF)).exclude(key__in=trees).delete()


def withdrawing(
    model: type[Citation | CarriedLines | Source],
) -> Callable[[User, Collection[uuid.UUID]], None]:
    """An import sees in the Chronik that these went with an import, and were not deleted."""

    def withdraw(actor: User, ids: Collection[uuid.UUID]) -> None:
        for batch in _batches(ids):
            model._base_manager.filter(pk__in=batch).only("pk").delete()

    return withdraw


def withdraw_relationships(actor: User, ids: Collection[uuid.UUID]) -> None:
    """An import takes an edge that it remembers and cannot find for one that a curator has deleted."""
    lost: dict[uuid.UUID, set[tuple[str, uuid.UUID]]] = defaultdict(set)
    for batch in _batches(ids):
        edges = Relationship.objects.filter(pk__in=batch)
        for kind, one, other in edges.values_list("relation_type", "person_id", "related_person_id"):
            lost[one].add((kind, other))
            lost[other].add((kind, one))
        edges.delete()

    rows = PersonSource.objects.exclude(person=None).values_list("source", "person_id", "key")
    keys: dict[tuple[str, uuid.UUID | None], list[str]] = defaultdict(list)
    for source, person_id, key in rows:
        keys[source, person_id].append(key)
    for batch in _batches(lost):
        sources = list(PersonSource.objects.filter(person__in=batch))
        for row in sources:
            edges_lost = lost[row.person_id] if row.person_id else set()
            links = {f"{kind} {key}" for kind, other in edges_lost for key in keys[row.source, other]}
            _forget(row, links, {str(other) for _kind, other in edges_lost})
        PersonSource.objects.bulk_create(
            sources, update_conflicts=True, unique_fields=["id"], update_fields=["values"]
        )


def withdraw_facts(actor: User, ids: Collection[uuid.UUID]) -> None:
    for batch in _batches(ids):
        facts = Fact.objects.filter(pk__in=batch)
        owners = list(facts.filter(type__in=(*BAPTISMS, *AFTER_DEATH)).values_list("person", flat=True))
        facts.only("pk").delete()
        refresh_stand_ins(owners)
    _forget_facts_of_lists(set(map(str, ids)))


def _forget_facts_of_lists(ids: set[str]) -> None:
    """A list takes a fact that it remembers and cannot find for one that a curator has deleted."""
    changed = []
    for row in PersonSource.objects.filter(values__has_key="sheet_facts").iterator():
        kept = [memory for memory in row.values["sheet_facts"] if memory["id"] not in ids]
        if len(kept) < len(row.values["sheet_facts"]):
            row.values["sheet_facts"] = kept
            changed.append(row)
    PersonSource.objects.bulk_create(
        changed, batch_size=_BATCH, update_conflicts=True, unique_fields=["id"], update_fields=["values"]
    )


def _forget(row: PersonSource, links: set[str], relatives: set[str]) -> None:
    """A tree remembers edges by the other end's key in the file, a list by the person that a name meant."""
    for link in links:
        row.values.get("links", {}).pop(link, None)
    for column in row.values.get("relatives", {}).values():
        for name in [name for name, link in column.items() if link.get("person") in relatives]:
            del column[name]


def _batches(ids: Collection[uuid.UUID]) -> list[list[uuid.UUID]]:
    everything = list(ids)
    return [everything[start : start + _BATCH] for start in range(0, len(everything), _BATCH)]
