"""Facts and citations, each by its id or by whom it is about."""

import uuid
from collections.abc import Sequence

from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.base.forms import Option
from familienarchiv.base.models import get_or_raise
from person.fact_types import BAPTISMS, BURIALS
from person.models import Citation, Fact, Relationship, RelationType
from person.queries.fact_refs import fact_refs
from person.queries.relationships import relationships_of

#: An import joins an unmarried couple with an `OTHER` edge.
COUPLE_TYPES = (RelationType.SPOUSE_OF, RelationType.OTHER)


def facts_of(*person_ids: uuid.UUID) -> QuerySet[Fact]:
    """The persons' own, and those of their couples."""
    edges = Relationship.objects.filter(Q(person__in=person_ids) | Q(related_person__in=person_ids))
    # With a subquery beside the OR, PostgreSQL would read every fact.
    edge_ids = list(edges.filter(relation_type__in=COUPLE_TYPES).values_list("pk", flat=True))
    return Fact.objects.filter(Q(person__in=person_ids) | Q(relationship__in=edge_ids))


def citations_of(person_id: uuid.UUID) -> QuerySet[Citation]:
    """For the person, their relationships, and the facts of both."""
    edges = Relationship.objects.filter(Q(person=person_id) | Q(related_person=person_id))
    edge_ids = list(edges.values_list("pk", flat=True))
    facts = Fact.objects.filter(Q(person=person_id) | Q(relationship__in=edge_ids))
    fact_ids = list(facts.values_list("pk", flat=True))
    return Citation.objects.filter(Q(person=person_id) | Q(relationship__in=edge_ids) | Q(fact__in=fact_ids))


def couples_of(person_id: uuid.UUID) -> list[Relationship]:
    """The edges that can have facts, the marriages first."""
    edges = relationships_of(person_id).filter(relation_type__in=COUPLE_TYPES)
    return list(edges.order_by("-relation_type", "from_date_sort", "created_at", "id"))


def stand_in_id(person_id: uuid.UUID, *, for_birth: bool) -> uuid.UUID | None:
    """Of the baptism or burial whose date is taken for a missing one."""
    types, missing, copy = (BAPTISMS, "birth", "baptism") if for_birth else (BURIALS, "death", "burial")
    facts = Fact.objects.filter(
        Q((f"person__{missing}_date", None)),
        person=person_id,
        type__in=types,
        fact_date_sort=F(f"person__{copy}_date_sort"),
    )
    return facts.values_list("pk", flat=True).first()


def fact_options(ids: Sequence[uuid.UUID]) -> list[Option]:
    facts = {fact.id: fact for fact in fact_refs(Fact.objects.filter(pk__in=ids))}
    return [
        Option(pk, facts[pk].heading, " & ".join(map(str, facts[pk].persons))) for pk in ids if pk in facts
    ]


def get_fact(fact_id: uuid.UUID | str, among: QuerySet[Fact] | None = None) -> Fact:
    missing = DomainError("FACT_NOT_FOUND", _("Diese Angabe ist nicht oder nicht mehr eingetragen."))
    return get_or_raise(Fact.objects.all() if among is None else among, fact_id, missing)


def get_citation(citation_id: uuid.UUID | str, among: QuerySet[Citation] | None = None) -> Citation:
    missing = DomainError("CITATION_NOT_FOUND", _("Dieser Beleg ist nicht oder nicht mehr eingetragen."))
    return get_or_raise(Citation.objects.all() if among is None else among, citation_id, missing)
