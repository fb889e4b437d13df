import uuid
from dataclasses import dataclass

from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.dates import UNKNOWN, ArchiveDate, certainly_after
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.locks import lock
from familienarchiv.base.models import check_fields, saving
from familienarchiv.base.values import Values
from person.models import FAMILY_TYPES, MUTUAL_TYPES, ParentKind, Person, Relationship, RelationType
from person.queries.facts import COUPLE_TYPES
from person.queries.persons import get_person
from person.queries.relationships import get_relationship

_IS_ANCESTOR = """
    WITH RECURSIVE ancestor(id) AS (
        SELECT %(of)s::uuid
        UNION
        SELECT edge.person_id
        FROM person_relationship edge JOIN ancestor ON edge.related_person_id = ancestor.id
        WHERE edge.relation_type = 'PARENT_OF' AND edge.id <> %(without)s
    )
    SELECT 1 FROM ancestor WHERE id = %(candidate)s LIMIT 1
"""


@dataclass(frozen=True, kw_only=True)
class RelationshipValues(Values):
    relation_type: str
    parent_kind: str = ParentKind.BIRTH
    since: ArchiveDate = UNKNOWN
    until: ArchiveDate = UNKNOWN
    notes: str = ""
    visibility: str = ""


def lock_relationships() -> None:
    """No constraint can see a cycle, so whoever writes edges takes turns."""
    lock("relationships")


def check_relationship_values(edge: Relationship) -> None:
    """The rules that need no other edge. It reads no database, so that bulk imports can afford it."""
    check_fields(edge)
    if edge.person_id == edge.related_person_id:
        raise invalid(_("Eine Person kann keine Beziehung zu sich selbst haben."), field="related_person_id")
    if certainly_after(edge.since, edge.until):
        message = _("Der Beginn (%(since)s) liegt nach dem Ende (%(until)s).")
        dates = {"since": edge.since.label, "until": edge.until.label}
        raise DomainError("INVALID_RELATIONSHIP_DATES", message % dates, field="to_date")


def twins_of(edge: Relationship) -> QuerySet[Relationship]:
    """Other stored edges that say the same."""
    same_pair = Q(person=edge.person_id, related_person=edge.related_person_id)
    if edge.relation_type in MUTUAL_TYPES:
        same_pair |= Q(person=edge.related_person_id, related_person=edge.person_id)
    return Relationship.objects.filter(same_pair, relation_type=edge.relation_type).exclude(pk=edge.pk)


def check_relationship(edge: Relationship) -> None:
    """Every rule. The caller holds `lock_relationships`."""
    check_relationship_values(edge)
    if twins_of(edge).exists():
        message = _("Diese Beziehung zwischen den beiden ist schon eingetragen.")
        raise DomainError("DUPLICATE_RELATIONSHIP", message, field="related_person_id")
    if edge.relation_type == RelationType.PARENT_OF and _closes_cycle(edge):
        message = _("Das geht nicht: %(name)s würde dann von sich selbst abstammen.") % {"name": edge.person}
        raise DomainError("CIRCULAR_RELATIONSHIP", message, field="related_person_id")


@transaction.atomic
def create_relationship(
    *,
    actor: User | None,
    person_id: uuid.UUID | str,
    other_id: uuid.UUID | str,
    values: RelationshipValues,
    incoming: bool = False,
) -> Relationship:
    """The edge runs from the person to the other; with `incoming` (adding a mother), the other way."""
    lock_relationships()
    edge = Relationship()
    _save(actor, edge, get_person(person_id), other_id, values, incoming=incoming)
    history.record_created(actor, edge)
    return edge


@transaction.atomic
def update_relationship(
    *,
    actor: User | None,
    person_id: uuid.UUID | str,
    relationship_id: uuid.UUID | str,
    other_id: uuid.UUID | str,
    values: RelationshipValues,
    incoming: bool | None = None,
) -> Relationship:
    """The person keeps their end of the edge, unless `incoming` says which end they take."""
    lock_relationships()
    person = get_person(person_id)
    edge = get_relationship(person.pk, relationship_id)
    before = history.snapshot(edge)
    if incoming is None:
        incoming = edge.related_person_id == person.pk
    _save(actor, edge, person, other_id, values, incoming=incoming)
    history.record_updated(actor, edge, before)
    return edge


@transaction.atomic
def delete_relationship(
    *, actor: User | None, person_id: uuid.UUID | str, relationship_id: uuid.UUID | str
) -> None:
    lock_relationships()
    edge = get_relationship(get_person(person_id).pk, relationship_id)
    history.record_deleted(actor, edge)
    edge.delete()


def _save(
    actor: User | None,
    edge: Relationship,
    person: Person,
    other_id: uuid.UUID | str,
    values: RelationshipValues,
    *,
    incoming: bool,
) -> None:
    other = get_person(other_id, field="related_person_id")
    edge.person, edge.related_person = (other, person) if incoming else (person, other)
    values.assign_to(edge)
    check_relationship(edge)
    _check_shared_facts(edge)
    with saving():
        edge.save()
    if edge.relation_type in FAMILY_TYPES:
        for end in (person, other):
            _flag_as_family(actor, end)


def _check_shared_facts(edge: Relationship) -> None:
    """Only a couple has them, so they would show nowhere."""
    if edge._state.adding or edge.relation_type in COUPLE_TYPES:
        return
    if facts := list(edge.facts.order_by("position")):
        message = _(
            "Als Paar haben die beiden gemeinsame Lebensdaten (%(facts)s). "
            "Entferne diese zuerst, oder trage die andere Beziehung zusätzlich ein."
        )
        raise invalid(message % {"facts": "; ".join(map(str, facts))}, field="relation_type")


def _flag_as_family(actor: User | None, person: Person) -> None:
    if not person.family_member:
        before = history.snapshot(person)
        person.family_member = True
        person.save(update_fields=["family_member"])
        history.record_updated(actor, person, before)


def _closes_cycle(edge: Relationship) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(
            _IS_ANCESTOR, {"of": edge.person_id, "candidate": edge.related_person_id, "without": edge.pk}
        )
        return cursor.fetchone() is not None
