"""Groups the archive's edges into GEDCOM's families."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from familienarchiv.base.dates import UNKNOWN
from person.gedcom.tags import MOST_SIBLINGS
from person.models import Relationship, RelationType

_Id = uuid.UUID


@dataclass(eq=False)
class Household:
    partners: tuple[_Id, ...]
    marriage: Relationship | None = None
    #: Each child with its `ParentKind`.
    children: dict[_Id, str] = field(default_factory=dict)
    #: With all its children. A restricted marriage with children whom everybody sees is marked by itself.
    restricted: bool = False


def group_edges(edges: Sequence[Relationship]) -> tuple[list[Household], list[Relationship]]:
    """The families, and the edges of which a family says nothing or not everything."""
    households: dict[frozenset[_Id], Household] = {}
    secret: dict[frozenset[_Id], Household] = {}
    parents: dict[tuple[_Id, str, bool], list[_Id]] = defaultdict(list)
    siblings: dict[_Id, set[_Id]] = defaultdict(set)
    for edge in edges:
        one, other = edge.person_id, edge.related_person_id
        if edge.relation_type == RelationType.SPOUSE_OF:
            households[frozenset((one, other))] = Household((one, other), edge)
        elif edge.relation_type == RelationType.PARENT_OF:
            parents[other, edge.parent_kind, edge.restricted].append(one)
        elif edge.relation_type == RelationType.SIBLING_OF and not edge.restricted:
            siblings[one].add(other)
            siblings[other].add(one)
    for (child, kind, restricted), adults in parents.items():
        for partners in _in_pairs(adults, households):
            family = Household(partners, restricted=restricted)
            (secret if restricted else households).setdefault(frozenset(partners), family).children[child] = (
                kind
            )
    for household in households.values():
        if household.marriage and household.marriage.restricted and not household.children:
            household.restricted = True
    broods = list(_broods(siblings, with_parents={child for child, *_rest in parents}))
    in_brood = {child for brood in broods for child in brood.children}
    families = [*households.values(), *secret.values(), *broods]
    return families, [edge for edge in edges if _needs_own_line(edge, in_brood)]


def _in_pairs(adults: list[_Id], households: Mapping[frozenset[_Id], Household]) -> Iterator[tuple[_Id, ...]]:
    while adults:
        couples = (pair for pair in combinations(adults, 2) if frozenset(pair) in households)
        partners: tuple[_Id, ...] = next(couples, tuple(adults[:2]))
        adults = [adult for adult in adults if adult not in partners]
        yield partners


def _broods(siblings: Mapping[_Id, set[_Id]], *, with_parents: set[_Id]) -> Iterator[Household]:
    """A family without parents says that each is the sibling of all, so only such groups get one."""
    done: set[_Id] = set()
    for person, others in siblings.items():
        group = others | {person}
        whole = len(group) <= MOST_SIBLINGS and all(siblings[one] | {one} == group for one in others)
        if whole and person not in done and not group & with_parents:
            done |= group
            yield Household((), children=dict.fromkeys(group, "BIRTH"))


def _needs_own_line(edge: Relationship, in_brood: set[_Id]) -> bool:
    if edge.relation_type == RelationType.SPOUSE_OF:
        return False
    in_family = edge.relation_type == RelationType.PARENT_OF or (
        edge.relation_type == RelationType.SIBLING_OF and edge.person_id in in_brood and not edge.restricted
    )
    return not in_family or (edge.notes, edge.since, edge.until) != ("", UNKNOWN, UNKNOWN)
