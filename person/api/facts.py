import datetime
import uuid
from collections import defaultdict
from dataclasses import replace

from django.db import transaction
from ninja import Query, Status

from familienarchiv.account.access import UserRequest
from familienarchiv.base.api import Listing, Paging, Schema, new_router, required, with_sent
from familienarchiv.base.dates import ArchiveDate, Precision, read_date
from familienarchiv.base.errors import DomainError
from familienarchiv.base.forms.date_field import MAX_LENGTH, TypedDate
from familienarchiv.base.models import check_text
from familienarchiv.base.visibility import Visibility
from person.api.citations import CitationOut, in_order
from person.fact_types import NAMED
from person.models import Citation, Fact
from person.queries.fact_refs import life_order
from person.queries.facts import facts_of, get_fact
from person.queries.persons import get_person
from person.queries.relationships import get_relationship
from person.services import facts as services
from person.services.facts import FactValues

router = new_router("facts")

_LONGEST_NAME = 255


class FactChange(Schema):
    type: str | None = None
    name: str | None = None
    value: str | None = None
    date_text: str | None = None
    #: Keeps a `date_text` that cannot be read as words, instead of refusing it.
    keep_wording: bool = False
    place: str | None = None
    note: str | None = None
    visibility: Visibility = Visibility.FAMILY

    def applied_to(self, old: FactValues) -> FactValues:
        values = replace(with_sent(old, self), date=self._date(old.date))
        named_by_value = "name" not in self.model_fields_set and old.name in ("", _as_name(old.value))
        if values.type == NAMED and named_by_value and values.value.strip():
            return replace(values, name=_as_name(values.value))
        return values

    def _date(self, current: ArchiveDate) -> ArchiveDate:
        text = (self.date_text or "").strip()
        if "date_text" not in self.model_fields_set or text == TypedDate.of(current).text:
            return current
        check_text(text, label=Fact.date.label, field="date_text", max_length=MAX_LENGTH)
        try:
            return read_date(text)
        except DomainError as error:
            if self.keep_wording and error.code == "INVALID_DATE":
                return ArchiveDate.unreadable(text)
            raise DomainError(error.code, error.message, field="date_text") from error


class FactIn(FactChange):
    #: One of the person's couples, for a fact of both.
    relationship_id: uuid.UUID | None = None


class FactOut(Schema):
    id: uuid.UUID
    person_id: uuid.UUID | None
    relationship_id: uuid.UUID | None
    type: str
    name: str
    label: str
    value: str
    date: datetime.date | None
    date_precision: Precision
    date_end: datetime.date | None
    date_text: str
    date_label: str
    place: str
    note: str
    visibility: Visibility
    citations: list[CitationOut]


def _as_name(value: str) -> str:
    return value.strip().partition("\n")[0][:_LONGEST_NAME].strip()


def _out(facts: list[Fact]) -> list[FactOut]:
    citations = defaultdict(list)
    for citation in in_order(Citation.objects.filter(fact__in=facts)):
        citations[citation.fact_id].append(CitationOut.of(citation))
    return [
        FactOut.model_validate(
            vars(fact)
            | {
                "label": fact.label,
                "date": fact.date.date,
                "date_precision": fact.date.precision,
                "date_end": fact.date.end,
                "date_text": TypedDate.of(fact.date).text,
                "date_label": fact.date.label,
                "citations": citations[fact.pk],
            }
        )
        for fact in facts
    ]


def _fact_of(person_id: str, fact_id: str) -> Fact:
    return get_fact(fact_id, facts_of(get_person(person_id).pk))


@router.get("/persons/{person_id}/facts", response=Listing[FactOut])
def list_facts(request: UserRequest, person_id: str, paging: Query[Paging]) -> Listing[FactOut]:
    """The person's own and those of their couples, in the order of a life."""
    facts = sorted(facts_of(get_person(person_id).pk), key=life_order)
    return Listing(items=_out(facts[paging.offset : paging.offset + paging.limit]), count=len(facts))


@router.post("/persons/{person_id}/facts", response={201: FactOut})
def create_fact(request: UserRequest, person_id: str, body: FactIn) -> Status[FactOut]:
    person = get_person(person_id)
    values = body.applied_to(FactValues(type=required(body.type, "type")))
    if body.relationship_id:
        couple = get_relationship(person.pk, body.relationship_id)
        fact = services.create_fact(actor=request.user, relationship_id=couple.pk, values=values)
    else:
        fact = services.create_fact(actor=request.user, person_id=person.pk, values=values)
    return Status(201, _out([fact])[0])


@router.get("/persons/{person_id}/facts/{fact_id}", response=FactOut)
def read_fact(request: UserRequest, person_id: str, fact_id: str) -> FactOut:
    return _out([_fact_of(person_id, fact_id)])[0]


@router.patch("/persons/{person_id}/facts/{fact_id}", response=FactOut)
def update_fact(request: UserRequest, person_id: str, fact_id: str, body: FactChange) -> FactOut:
    with transaction.atomic():
        fact = services.lock_fact(_fact_of(person_id, fact_id).pk)
        values = body.applied_to(FactValues.of(fact))
        return _out([services.update_fact(actor=request.user, fact_id=fact.pk, values=values)])[0]


@router.delete("/persons/{person_id}/facts/{fact_id}", response={204: None})
def delete_fact(request: UserRequest, person_id: str, fact_id: str) -> Status[None]:
    services.delete_fact(actor=request.user, fact_id=_fact_of(person_id, fact_id).pk)
    return Status(204, None)
