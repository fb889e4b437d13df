import uuid
from dataclasses import replace

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from ninja import Query, Status

from familienarchiv.account.access import UserRequest
from familienarchiv.account.models import User
from familienarchiv.base.api import Listing, Paging, Schema, new_router, required, with_sent
from familienarchiv.base.errors import invalid
from person.models import About, Citation
from person.queries.facts import citations_of, get_citation
from person.queries.persons import get_person
from person.queries.sources import get_source
from person.services import citations as services
from person.services.citations import CitationValues
from person.services.sources import source_of_document

router = new_router("sources")


class CitationChange(Schema):
    source_id: uuid.UUID | None = None
    #: In place of a source: a document of the archive.
    document_id: uuid.UUID | None = None
    about: About | None = None
    page: str | None = None
    quotation: str | None = None
    note: str | None = None

    def source(self, actor: User, current: uuid.UUID | None = None) -> uuid.UUID:
        if self.document_id and not self.source_id:
            return source_of_document(actor=actor, document_id=self.document_id).pk
        source_id = required(self.source_id if "source_id" in self.model_fields_set else current, "source_id")
        if self.document_id and get_source(source_id, field="source_id").document_id != self.document_id:
            raise invalid(_("Bitte gib entweder eine Quelle oder ein Dokument an."), field="document_id")
        return source_id


class CitationIn(CitationChange):
    person_id: uuid.UUID | None = None
    relationship_id: uuid.UUID | None = None
    fact_id: uuid.UUID | None = None


class CitationOut(Schema):
    id: uuid.UUID
    source_id: uuid.UUID
    source_title: str
    document_id: uuid.UUID | None
    person_id: uuid.UUID | None
    relationship_id: uuid.UUID | None
    fact_id: uuid.UUID | None
    about: About
    page: str
    quotation: str
    note: str

    @classmethod
    def of(cls, citation: Citation) -> "CitationOut":
        source = citation.source
        return cls.model_validate(
            vars(citation) | {"source_title": source.title or str(source), "document_id": source.document_id}
        )


def in_order(citations: QuerySet[Citation]) -> QuerySet[Citation]:
    return citations.prefetch_related("source__document").order_by("position", "created_at", "id")


@router.get("/persons/{person_id}/citations", response=Listing[CitationOut])
def list_citations(request: UserRequest, person_id: str, paging: Query[Paging]) -> Listing[CitationOut]:
    """For the person, their relationships, and the facts of both."""
    return paging.listing(in_order(citations_of(get_person(person_id).pk)), CitationOut.of)


@router.get("/sources/{source_id}/citations", response=Listing[CitationOut])
def list_source_citations(
    request: UserRequest, source_id: str, paging: Query[Paging]
) -> Listing[CitationOut]:
    return paging.listing(in_order(Citation.objects.filter(source=get_source(source_id))), CitationOut.of)


@router.post("/citations", response={201: CitationOut})
def create_citation(request: UserRequest, body: CitationIn) -> Status[CitationOut]:
    with transaction.atomic():
        source_id = body.source(request.user)
        citation = services.create_citation(
            actor=request.user,
            person_id=body.person_id,
            relationship_id=body.relationship_id,
            fact_id=body.fact_id,
            values=replace(with_sent(CitationValues(source_id=source_id), body), source_id=source_id),
        )
    return Status(201, CitationOut.of(citation))


@router.patch("/citations/{citation_id}", response=CitationOut)
def update_citation(request: UserRequest, citation_id: str, body: CitationChange) -> CitationOut:
    with transaction.atomic():
        old = CitationValues.of(get_citation(citation_id, Citation.objects.select_for_update()))
        values = replace(with_sent(old, body), source_id=body.source(request.user, old.source_id))
        return CitationOut.of(
            services.update_citation(actor=request.user, citation_id=citation_id, values=values)
        )


@router.delete("/citations/{citation_id}", response={204: None})
def delete_citation(request: UserRequest, citation_id: str) -> Status[None]:
    services.delete_citation(actor=request.user, citation_id=citation_id)
    return Status(204, None)
