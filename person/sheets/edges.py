"""The archive's parents and couples in memory, with what an import changes about them."""

import uuid
from collections import defaultdict
from collections.abc import Collection

from familienarchiv.account.models import Change
from person.models import Citation, Fact, ParentKind, Relationship, RelationType

Key = tuple[str, uuid.UUID, uuid.UUID]


def edge_key(kind: str, first: uuid.UUID, second: uuid.UUID) -> Key:
    swap = kind == RelationType.SPOUSE_OF and second < first
    return (kind, second, first) if swap else (kind, first, second)


class Edges:
    def __init__(self) -> None:
        self.by_key: dict[Key, Relationship] = {}
        self._parents: defaultdict[uuid.UUID, set[uuid.UUID]] = defaultdict(set)
        self.created: list[Relationship] = []
        self.changed: list[Relationship] = []
        self.removed: list[Relationship] = []
        for edge in Relationship.objects.filter(relation_type__in=["PARENT_OF", "SPOUSE_OF"]):
            self._index(edge)

    def create(self, key: Key) -> Relationship:
        edge = Relationship(relation_type=key[0], person_id=key[1], related_person_id=key[2])
        self._index(edge)
        self.created.append(edge)
        return edge

    def remove_unless_edited(self, keys: Collection[Key], own_facts: Collection[uuid.UUID] = ()) -> None:
        """An edge also stays for the sake of its citations, and of facts other than `own_facts`."""
        ids = [self.by_key[key].pk for key in keys]
        edited = set(Change.objects.filter(subject_id__in=ids).values_list("subject_id", flat=True))
        edited.update(Citation.objects.filter(relationship__in=ids).values_list("relationship", flat=True))
        facts = Fact.objects.filter(relationship__in=ids).values_list("pk", "relationship")
        edited.update(edge_id for pk, edge_id in facts if pk not in own_facts)
        for key in keys:
            if self.by_key[key].pk not in edited:
                self.removed.append(self.by_key.pop(key))
                if key[0] == RelationType.PARENT_OF:
                    self._parents[key[2]].discard(key[1])

    def stored_birth_parents(self, child: uuid.UUID) -> list[Relationship]:
        edges = (self.by_key[RelationType.PARENT_OF, parent, child] for parent in self._parents[child])
        return [edge for edge in edges if edge.parent_kind == ParentKind.BIRTH and not edge._state.adding]

    def descends(self, person: uuid.UUID, ancestor: uuid.UUID) -> bool:
        seen, generation = set(), {person}
        while generation and ancestor not in generation:
            seen |= generation
            generation = {parent for each in generation for parent in self._parents[each]} - seen
        return bool(generation)

    def _index(self, edge: Relationship) -> None:
        self.by_key[edge_key(edge.relation_type, edge.person_id, edge.related_person_id)] = edge
        if edge.relation_type == RelationType.PARENT_OF:
            self._parents[edge.related_person_id].add(edge.person_id)
