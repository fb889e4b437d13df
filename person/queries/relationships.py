import uuid
from collections.abc import Sequence

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from familienarchiv.base.dates import format_span
from familienarchiv.base.errors import DomainError
from familienarchiv.base.forms import Option
from familienarchiv.base.models import get_or_raise
from person.models import Relationship


def relationships_of(person_id: uuid.UUID) -> QuerySet[Relationship]:
    """The edges at either end of which the person stands, oldest first."""
    edges = Relationship.objects.filter(Q(person=person_id) | Q(related_person=person_id))
    return edges.select_related("person", "related_person").order_by("created_at", "id")


def relationship_options(ids: Sequence[uuid.UUID]) -> list[Option]:
    edges = Relationship.objects.select_related("person", "related_person").in_bulk(ids)
    return [
        Option(pk, str(edges[pk]), format_span(edges[pk].since, edges[pk].until)) for pk in ids if pk in edges
    ]


def relationship_not_found() -> DomainError:
    return DomainError("RELATIONSHIP_NOT_FOUND", _("Diese Beziehung ist nicht oder nicht mehr eingetragen."))


def get_relationship(person_id: uuid.UUID, relationship_id: uuid.UUID | str) -> Relationship:
    """Another person's edge is not found, exactly like one that does not exist."""
    return get_or_raise(relationships_of(person_id), relationship_id, relationship_not_found())
