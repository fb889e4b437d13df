"""Groups children by their parents, since the order of children counts within one couple."""

from collections import defaultdict
from collections.abc import Iterable

from person.kinship.graph import BIRTH, Graph

#: The children of each couple, or of a parent alone.
Broods = dict[frozenset[str], list[str]]


def of_parent(graph: Graph, parent: str, children: Iterable[str]) -> Broods:
    broods = defaultdict(list)
    for child in children:
        broods[_couple(graph, child, [parent])].append(child)
    return broods


def of_siblings(graph: Graph, person: str, siblings: Iterable[str]) -> Broods:
    """The person's own comes first and includes them, and whoever is entered only as their sibling."""
    parents = graph.parents[person]
    closest_first = sorted(parents, key=lambda parent: (parents[parent] != BIRTH, parent))
    own = _couple(graph, person, closest_first)
    broods = defaultdict(list, {own: [person]})
    for sibling in sorted(siblings):
        broods[_couple(graph, sibling, closest_first) or own].append(sibling)
    return broods


def _couple(graph: Graph, child: str, among: list[str]) -> frozenset[str]:
    """The first of these who is the child's parent, with whoever is a parent of the same kind."""
    kinds = graph.parents[child]
    kind = next((kinds[parent] for parent in among if parent in kinds), None)
    return frozenset(parent for parent in kinds if kinds[parent] == kind)
