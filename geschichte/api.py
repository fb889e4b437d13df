import datetime
import uuid

from django.db import transaction
from django.db.models import Prefetch
from ninja import Query, Status

from document.models import Document
from familienarchiv.account.access import UserRequest
from familienarchiv.base.api import Listing, Paging, Schema, new_router, with_sent
from geschichte.hidden import for_audience
from geschichte.models import Geschichte, GeschichteStatus, GeschichteType, JourneyItem
from geschichte.queries.geschichten import get_geschichte, get_item, locked_geschichte, visible_geschichten
from geschichte.services import geschichten, items
from geschichte.services.geschichten import GeschichteValues
from geschichte.services.items import ItemValues
from person.models import Person

router = new_router("geschichten")


class GeschichteIn(Schema):
    title: str | None = None
    type: GeschichteType = GeschichteType.STORY
    status: GeschichteStatus = GeschichteStatus.DRAFT
    body: str | None = None
    person_ids: list[uuid.UUID] | None = None
    document_ids: list[uuid.UUID] | None = None


class ItemIn(Schema):
    document_id: uuid.UUID | None = None
    note: str | None = None


class OrderIn(Schema):
    item_ids: list[uuid.UUID]


class ItemOut(Schema):
    id: uuid.UUID
    position: int
    document_id: uuid.UUID | None
    document_removed: bool
    note: str | None


class AuthorOut(Schema):
    id: uuid.UUID
    name: str


class GeschichteOut(Schema):
    id: uuid.UUID
    title: str
    type: GeschichteType
    status: GeschichteStatus
    body: str | None
    author: AuthorOut | None
    created_at: datetime.datetime
    published_at: datetime.datetime | None
    person_ids: list[uuid.UUID]
    document_ids: list[uuid.UUID]
    items: list[ItemOut]


def _item_out(item: JourneyItem) -> ItemOut:
    return ItemOut.model_validate(
        vars(item) | {"note": for_audience(item.note) or None, "document_removed": item.document_removed}
    )


def _out(geschichte: Geschichte) -> GeschichteOut:
    author = geschichte.author
    more = {
        "body": for_audience(geschichte.body) or None,
        "author": AuthorOut(id=author.pk, name=author.display_name) if author else None,
        "person_ids": [person.pk for person in geschichte.persons.all()],
        "document_ids": [document.pk for document in geschichte.documents.all()],
        "items": [_item_out(item) for item in geschichte.items.all()],
    }
    return GeschichteOut.model_validate(vars(geschichte) | more)


@router.get("/geschichten", response=Listing[GeschichteOut])
def list_geschichten(
    request: UserRequest,
    paging: Query[Paging],
    status: GeschichteStatus | None = None,
    type: GeschichteType | None = None,
) -> Listing[GeschichteOut]:
    filters = {name: value for name, value in (("status", status), ("type", type)) if value}
    rows = visible_geschichten(request.user).filter(**filters).defer("search_vector", "item_notes")
    links = Prefetch("persons", Person.objects.only("pk")), Prefetch("documents", Document.objects.only("pk"))
    return paging.listing(rows.select_related("author").prefetch_related("items", *links), _out)


@router.post("/geschichten", response={201: GeschichteOut})
def create_geschichte(request: UserRequest, body: GeschichteIn) -> Status[GeschichteOut]:
    values = with_sent(GeschichteValues(), body)
    return Status(201, _out(geschichten.create_geschichte(actor=request.user, values=values)))


@router.get("/geschichten/{geschichte_id}", response=GeschichteOut)
def read_geschichte(request: UserRequest, geschichte_id: str) -> GeschichteOut:
    return _out(get_geschichte(request.user, geschichte_id))


@router.patch("/geschichten/{geschichte_id}", response=GeschichteOut)
def update_geschichte(request: UserRequest, geschichte_id: str, body: GeschichteIn) -> GeschichteOut:
    with transaction.atomic():
        values = with_sent(GeschichteValues.of(locked_geschichte(geschichte_id)), body)
        return _out(
            geschichten.update_geschichte(actor=request.user, geschichte_id=geschichte_id, values=values)
        )


@router.delete("/geschichten/{geschichte_id}", response={204: None})
def delete_geschichte(request: UserRequest, geschichte_id: str) -> Status[None]:
    geschichten.delete_geschichte(actor=request.user, geschichte_id=geschichte_id)
    return Status(204, None)


@router.post("/geschichten/{geschichte_id}/items", response={201: ItemOut})
def append_item(request: UserRequest, geschichte_id: str, body: ItemIn) -> Status[ItemOut]:
    item = items.append_item(
        actor=request.user, geschichte_id=geschichte_id, values=with_sent(ItemValues(), body)
    )
    return Status(201, _item_out(item))


@router.put("/geschichten/{geschichte_id}/items/reorder", response=GeschichteOut)
def reorder_items(request: UserRequest, geschichte_id: str, body: OrderIn) -> GeschichteOut:
    """`itemIds` names exactly the current items."""
    items.reorder_items(actor=request.user, geschichte_id=geschichte_id, item_ids=body.item_ids)
    return _out(get_geschichte(request.user, geschichte_id))


@router.patch("/geschichten/{geschichte_id}/items/{item_id}", response=ItemOut)
def update_item(request: UserRequest, geschichte_id: str, item_id: str, body: ItemIn) -> ItemOut:
    with transaction.atomic():
        values = with_sent(ItemValues.of(get_item(locked_geschichte(geschichte_id), item_id)), body)
        return _item_out(
            items.update_item(actor=request.user, geschichte_id=geschichte_id, item_id=item_id, values=values)
        )


@router.delete("/geschichten/{geschichte_id}/items/{item_id}", response={204: None})
def remove_item(request: UserRequest, geschichte_id: str, item_id: str) -> Status[None]:
    items.remove_item(actor=request.user, geschichte_id=geschichte_id, item_id=item_id)
    return Status(204, None)
