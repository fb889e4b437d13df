"""How persons are related. No answer is stored or cached: each follows from the edges as they are now."""

import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from person.kinship import naming
from person.kinship.paths import Finder
from person.kinship.ties import Tie, ties_of
from person.models import Person
from person.queries.family import Family
from person.queries.graph import kinship_graph, reachable_ids
from person.queries.persons import PersonRef, person_not_found, person_refs


@dataclass(frozen=True)
class PathStep:
    person: PersonRef
    #: What the person is to the one before; None for the first.
    label: str | None


@dataclass(frozen=True)
class Kinship:
    #: None where the two are not related.
    label: str | None = None
    short_label: str | None = None
    #: From the first person to the other, both included.
    path: tuple[PathStep, ...] = ()
    #: For a husband who is also a cousin: "Cousin".
    also: str | None = None


def kinship(person_id: uuid.UUID, other_id: uuid.UUID) -> Kinship:
    """What the other is to the person. Two queries."""
    start, graph = str(person_id), kinship_graph([person_id, other_id])
    finder = Finder(graph, start)
    closest, by_descent = finder.closest(str(other_id)), finder.by_descent(str(other_id))
    if closest is None:
        return Kinship()
    ids = [start, *(step.person for step in closest.path)]
    refs = {str(pk): ref for pk, ref in person_refs(map(uuid.UUID, ids)).items()}
    if not {ids[0], ids[-1]} <= refs.keys():
        raise person_not_found()
    refs = dict.fromkeys(ids, PersonRef.placeholder()) | refs
    sexes = {pk: ref.sex for pk, ref in refs.items()}
    path = [PathStep(refs[start], None)]
    for before, step in zip(ids, closest.path, strict=False):
        word = naming.short_name(_with_sex(ties_of(graph, before, (step,)), sexes))
        path.append(PathStep(refs[step.person], word))
    ties = _with_sex(closest.ties, sexes)
    also = by_descent.ties if by_descent and by_descent.ties != closest.ties else None
    return Kinship(
        naming.full_name(ties),
        naming.short_name(ties),
        tuple(path),
        naming.short_name(_with_sex(also, sexes)) if also else None,
    )


def kinship_to_viewer(user: User, person_ids: Iterable[uuid.UUID]) -> dict[uuid.UUID, str]:
    """For those who are related: "deine Urgroßmutter". Two queries, and none if the user has no person."""
    ids = set(person_ids)
    if user.person_id is None or not ids:
        return {}
    words = {user.person_id: _("das bist du")} if user.person_id in ids else {}
    if not (others := ids - {user.person_id}):
        return words
    finder = Finder(kinship_graph([user.person_id, *others]), str(user.person_id))
    found = {pk: connection.ties for pk in others if (connection := finder.closest(str(pk)))}
    named = Person.objects.filter(pk__in={tie.person for ties in found.values() for tie in ties})
    sexes = {str(pk): sex for pk, sex in named.values_list("pk", "sex")}
    return words | {pk: naming.short_name(_with_sex(ties, sexes), yours=True) for pk, ties in found.items()}


def named_relatives(family: Family) -> list[tuple[PersonRef, str]]:
    """Parents, siblings, partners and children, each once, with "der Tochter" or the like."""
    phrases: dict[uuid.UUID, tuple[PersonRef, str]] = {}
    for one in family.everybody:
        if one.tie:
            phrases.setdefault(one.person.id, (one.person, naming.genitive(one.tie, one.person.sex)))
    return list(phrases.values())


def ancestor_ids(person_id: uuid.UUID) -> set[uuid.UUID]:
    """Through parents of every kind, without the person."""
    return reachable_ids(person_id, upward=True)


def descendant_ids(person_id: uuid.UUID) -> set[uuid.UUID]:
    """Through children of every kind, without the person."""
    return reachable_ids(person_id, upward=False)


def _with_sex(ties: list[Tie], sexes: Mapping[str, str]) -> list[tuple[Tie, str]]:
    return [(tie, sexes.get(tie.person, "")) for tie in ties]
