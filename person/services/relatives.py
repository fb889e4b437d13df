"""Adding somebody to a person's family in one step, with the links that go with it."""

import uuid
from collections.abc import Sequence

from django.db import transaction

from familienarchiv.account.models import User
from person.models import ParentKind, Relationship, RelationType
from person.services.persons import PersonValues, create_person
from person.services.relationships import RelationshipValues, create_relationship, lock_relationships


@transaction.atomic
def add_relative(
    *,
    actor: User | None,
    person_id: uuid.UUID,
    other: uuid.UUID | PersonValues,
    values: RelationshipValues,
    incoming: bool = False,
    further_parent_ids: Sequence[uuid.UUID] = (),
    further_child_ids: Sequence[uuid.UUID] = (),
) -> Relationship:
    """`other` is a person's id or a new person. The further parents and children are the other's.

    The parents are the spouse when a child is added, and the person's own parents when a sibling is.
    The children are the person's own when a spouse is added, and the siblings when a parent is.
    """
    lock_relationships()
    other_id = other if isinstance(other, uuid.UUID) else create_person(actor=actor, values=other).pk
    edge = create_relationship(
        actor=actor, person_id=person_id, other_id=other_id, values=values, incoming=incoming
    )
    # A stepchild of one spouse is the other's own; a couple adopts or fosters together.
    kind = ParentKind.BIRTH if values.parent_kind == ParentKind.STEP else values.parent_kind
    for parent_id in further_parent_ids:
        _ensure_parent(actor, parent_id, other_id, kind, edge.visibility)
    for child_id in further_child_ids:
        _ensure_parent(actor, other_id, child_id, values.parent_kind, edge.visibility)
    return edge


def _ensure_parent(
    actor: User | None, parent_id: uuid.UUID, child_id: uuid.UUID, kind: str, visibility: str
) -> None:
    """An open link would give away the restricted one that it comes with."""
    entered = Relationship.objects.filter(relation_type=RelationType.PARENT_OF)
    if not entered.filter(person=parent_id, related_person=child_id).exists():
        parenthood = RelationshipValues(
            relation_type=RelationType.PARENT_OF, parent_kind=kind, visibility=visibility
        )
        create_relationship(actor=actor, person_id=parent_id, other_id=child_id, values=parenthood)
