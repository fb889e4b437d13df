import uuid

from django.db import transaction
from ninja import Query, Status

from familienarchiv.account.access import UserRequest
from familienarchiv.base.api import Listing, Paging, Schema, new_router, with_sent
from familienarchiv.base.visibility import Visibility
from person.models import Source
from person.queries.sources import get_source, listed_sources
from person.services import sources as services
from person.services.sources import SourceValues

router = new_router("sources")


class SourceIn(Schema):
    title: str | None = None
    author: str | None = None
    publication: str | None = None
    repository: str | None = None
    call_number: str | None = None
    text: str | None = None
    note: str | None = None
    document_id: uuid.UUID | None = None
    visibility: Visibility = Visibility.FAMILY


class SourceOut(Schema):
    id: uuid.UUID
    #: The title, or that of its document.
    label: str
    title: str
    author: str
    publication: str
    repository: str
    call_number: str
    text: str
    note: str
    document_id: uuid.UUID | None
    visibility: Visibility


def _out(source: Source) -> SourceOut:
    return SourceOut.model_validate(vars(source) | {"label": str(source)})


@router.get("/sources", response=Listing[SourceOut])
def list_sources(request: UserRequest, paging: Query[Paging], q: str = "") -> Listing[SourceOut]:
    return paging.listing(listed_sources(q).prefetch_related("document"), _out)


@router.post("/sources", response={201: SourceOut})
def create_source(request: UserRequest, body: SourceIn) -> Status[SourceOut]:
    values = with_sent(SourceValues(), body)
    return Status(201, _out(services.create_source(actor=request.user, values=values)))


@router.get("/sources/{source_id}", response=SourceOut)
def read_source(request: UserRequest, source_id: str) -> SourceOut:
    return _out(get_source(source_id))


@router.patch("/sources/{source_id}", response=SourceOut)
def update_source(request: UserRequest, source_id: str, body: SourceIn) -> SourceOut:
    with transaction.atomic():
        values = with_sent(SourceValues.of(get_source(source_id, for_update=True)), body)
        return _out(services.update_source(actor=request.user, source_id=source_id, values=values))


@router.delete("/sources/{source_id}", response={204: None})
def delete_source(request: UserRequest, source_id: str) -> Status[None]:
    services.delete_source(actor=request.user, source_id=source_id)
    return Status(204, None)
