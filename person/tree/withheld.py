"""Which restricted persons keep a place in a reader's Stammbaum or kinship path, and under which ids."""

import hashlib
import uuid
from collections import defaultdict
from collections.abc import Collection, Sequence

from person.kinship.graph import Edge


def without_hidden_offspring(edges: Sequence[Edge], hidden: Collection[str]) -> list[Edge]:
    """A restricted child without visible descendants must not make its parents kin to each other."""
    parents: dict[str, list[str]] = defaultdict(list)
    for edge in edges:
        if edge.relation_type == "PARENT_OF":
            parents[edge.related].append(edge.person)
    gone = set(hidden)
    waiting = [person for person in parents if person not in gone]
    while waiting:
        needed = gone.intersection(parents[waiting.pop()])
        gone -= needed
        waiting += needed
    return [edge for edge in edges if edge.person not in gone and edge.related not in gone]


def stand_in(person: str, salt: str) -> str:
    """An id by which a placeholder's branch can be opened, and which means nothing without the salt."""
    return str(uuid.UUID(hashlib.sha256(f"{salt}{person}".encode()).hexdigest()[:32]))


def with_placeholders(
    edges: Sequence[Edge], visible: Collection[str], salt: str
) -> tuple[list[Edge], list[str]]:
    """The edges, and the ids of the placeholders in them, which say nothing of whom they stand for.

    Only somebody who joins others keeps a place: a generation, or the parent of two. A restricted child
    without visible descendants is simply not there.
    """
    relatives: dict[str, set[str]] = defaultdict(set)
    children: dict[str, set[str]] = defaultdict(set)
    for edge in edges:
        if edge.relation_type == "PARENT_OF":
            relatives[edge.person].add(edge.related)
            relatives[edge.related].add(edge.person)
            children[edge.person].add(edge.related)

    staying = set(relatives).difference(visible)
    doubtful = set(staying)
    while doubtful:
        person = doubtful.pop()
        if children[person] and len(relatives[person]) > 1:
            continue
        staying.discard(person)
        for relative in relatives.pop(person):
            relatives[relative].discard(person)
            children[relative].discard(person)
            if relative in staying:
                doubtful.add(relative)

    ids = {person: person for person in visible}
    placeholders = {person: stand_in(person, salt) for person in staying}
    ids |= placeholders
    kept = [
        edge._replace(person=ids[edge.person], related=ids[edge.related])
        for edge in edges
        if edge.person in ids and edge.related in ids
    ]
    return kept, list(placeholders.values())
