"""Facts and citations, each by its id or by whom it is about."""

import uuid

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise
from person.models import Citation, Fact, Relationship, RelationType

#: An import joins an unmarried couple with an `OTHER` edge.
COUPLE_TYPES = (RelationType.SPOUSE_OF, RelationType.OTHER)


def facts_of(person_id: uuid.UUID) -> QuerySet[Fact]:
    """The person's own, and those of their couples."""
    edges = Relationship.objects.filter(Q(person=person_id) | Q(related_person=person_id))
    # With a subquery beside the OR, PostgreSQL would read every fact.
    edge_ids = list(edges.filter(relation_type__in=COUPLE_TYPES).values_list("pk", flat=True))
    return Fact.objects.filter(Q(person=person_id) | Q(relationship__in=edge_ids))


def get_fact(fact_id: uuid.UUID | str, among: QuerySet[Fact] | None = None) -> Fact:
    missing = DomainError("FACT_NOT_FOUND", _("Diese Angabe ist nicht oder nicht mehr eingetragen."))
    return get_or_raise(Fact.objects.all() if among is None else among, fact_id, missing)


def get_citation(citation_id: uuid.UUID | str, among: QuerySet[Citation] | None = None) -> Citation:
    missing = DomainError("CITATION_NOT_FOUND", _("Dieser Beleg ist nicht oder nicht mehr eingetragen."))
    return get_or_raise(Citation.objects.all() if among is None else among, citation_id, missing)
