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
) -> Relationship:
    """`other` is a person's id or a new person. The further parents are the other's.

    They are the spouse when a child is added, and the person's own parents when a sibling is.
    """
    lock_relationships()
    other_id = other if isinstance(other, uuid.UUID) else create_person(actor=actor, values=other).pk
    edge = create_relationship(
        actor=actor, person_id=person_id, other_id=other_id, values=values, incoming=incoming
    )
    # A stepchild of one spouse is the other's own; a couple adopts or fosters together.
    kind = ParentKind.BIRTH if values.parent_kind == ParentKind.STEP else values.parent_kind
    parenthood = RelationshipValues(relation_type=RelationType.PARENT_OF, parent_kind=kind)
    entered = Relationship.objects.filter(related_person=other_id, relation_type=RelationType.PARENT_OF)
    for parent_id in further_parent_ids:
        if not entered.filter(person=parent_id).exists():
            create_relationship(actor=actor, person_id=parent_id, other_id=other_id, values=parenthood)
    return edge
