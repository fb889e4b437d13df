import uuid

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise
from person.models import Relationship


def relationships_of(person_id: uuid.UUID) -> QuerySet[Relationship]:
    """The edges at either end of which the person stands, oldest first."""
    edges = Relationship.objects.filter(Q(person=person_id) | Q(related_person=person_id))
    return edges.select_related("person", "related_person").order_by("created_at", "id")


def get_relationship(person_id: uuid.UUID, relationship_id: uuid.UUID | str) -> Relationship:
    """Another person's edge is not found, exactly like one that does not exist."""
    missing = DomainError(
        "RELATIONSHIP_NOT_FOUND", _("Diese Beziehung ist nicht oder nicht mehr eingetragen.")
    )
    return get_or_raise(relationships_of(person_id), relationship_id, missing)
