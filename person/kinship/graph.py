"""A piece of the family, as far as a query has loaded it. Persons are ids as text, which hash quickly."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

BIRTH = "BIRTH"


class Edge(NamedTuple):
    person: str
    related: str
    relation_type: str
    parent_kind: str = BIRTH


class Move(Enum):
    PARENT = auto()
    CHILD = auto()
    SIBLING = auto()
    SPOUSE = auto()


class Step(NamedTuple):
    """One edge, walked to `person`."""

    move: Move
    person: str
    parent_kind: str = BIRTH


Path = tuple[Step, ...]


class Graph:
    def __init__(self, edges: Iterable[Edge]) -> None:
        #: Each with the kind of parenthood.
        self.parents: defaultdict[str, dict[str, str]] = defaultdict(dict)
        self.children: defaultdict[str, dict[str, str]] = defaultdict(dict)
        self.spouses: defaultdict[str, list[str]] = defaultdict(list)
        #: Only those entered as siblings, not those who share a parent.
        self.siblings: defaultdict[str, list[str]] = defaultdict(list)
        # Sorted, so that the same one of two equally short paths is found every time.
        for person, related, relation_type, parent_kind in sorted(edges):
            if relation_type == "PARENT_OF":
                self.parents[related][person] = self.children[person][related] = parent_kind
            elif relation_type in ("SPOUSE_OF", "SIBLING_OF"):
                mutual = self.spouses if relation_type == "SPOUSE_OF" else self.siblings
                mutual[person].append(related)
                mutual[related].append(person)

    def steps_from(self, person: str) -> Iterator[Step]:
        yield from (Step(Move.SPOUSE, spouse) for spouse in self.spouses[person])
        yield from (Step(Move.PARENT, parent, kind) for parent, kind in self.parents[person].items())
        yield from (Step(Move.SIBLING, sibling) for sibling in self.siblings[person])
        yield from (Step(Move.CHILD, child, kind) for child, kind in self.children[person].items())

    def birth_parents(self, person: str) -> set[str]:
        return {parent for parent, kind in self.parents[person].items() if kind == BIRTH}

    def has_both_parents(self, person: str) -> bool:
        kinds = list(self.parents[person].values())
        return kinds.count(BIRTH) + kinds.count("ADOPTION") >= 2

    def half_siblings(self, one: str, other: str) -> bool:
        """One parent in common, and the other parents known to differ."""
        ours, theirs = self.birth_parents(one), self.birth_parents(other)
        return len(ours & theirs) == 1 and bool(ours - theirs) and bool(theirs - ours)
