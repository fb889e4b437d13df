import uuid

from django.db import transaction
from ninja import Query
from pydantic import Field

from familienarchiv.account.access import UserRequest
from familienarchiv.base.api import Listing, Paging, Schema, new_router, with_sent
from familienarchiv.place.gazetteer import suggest
from familienarchiv.place.models import PlacedBy
from familienarchiv.place.queries.candidates import label_of, surroundings_of
from familienarchiv.place.queries.places import PlaceRef, all_places, get_place, place_ref
from familienarchiv.place.queries.uses import Years
from familienarchiv.place.services import editing
from familienarchiv.place.services.editing import PlaceValues
from familienarchiv.place.wordings import LONGEST

router = new_router("places")

_CANDIDATES = 10


class PlaceQuery(Paging):
    q: str = ""
    from_year: int | None = Field(None, ge=1, le=9999)
    to_year: int | None = Field(None, ge=1, le=9999)


class CandidateQuery(Paging):
    text: str = ""


class PlaceOut(Schema):
    id: uuid.UUID
    name: str
    latitude: float | None
    longitude: float | None
    placed_by: PlacedBy
    wordings: list[str]
    #: How many records name it.
    uses: int


class PlaceIn(Schema):
    name: str | None = None
    latitude: float | None = Field(None, allow_inf_nan=False)
    longitude: float | None = Field(None, allow_inf_nan=False)


class MergeIn(Schema):
    place_ids: list[uuid.UUID]


class CandidateOut(Schema):
    name: str
    latitude: float
    longitude: float
    sure: bool
    country: str
    label: str


def _out(place: PlaceRef) -> PlaceOut:
    latitude, longitude = place.position or (None, None)
    return PlaceOut(
        id=uuid.UUID(place.id),
        name=place.name,
        latitude=latitude,
        longitude=longitude,
        placed_by=PlacedBy(place.placed_by),
        wordings=sorted(place.wordings),
        uses=place.count,
    )


@router.get("/places", response=Listing[PlaceOut])
def list_places(request: UserRequest, query: Query[PlaceQuery]) -> Listing[PlaceOut]:
    """The places that the archive's records name, the most used first."""
    places = all_places(Years(query.from_year, query.to_year))
    if query.q:
        places = [place for place in places if place.has_words(query.q[:LONGEST])]
    page = places[query.offset : query.offset + query.limit]
    return Listing(items=[_out(place) for place in page], count=len(places))


@router.get("/places/suggest", response=Listing[CandidateOut])
def suggest_places(request: UserRequest, query: Query[CandidateQuery]) -> Listing[CandidateOut]:
    """The gazetteer's candidates for a wording, best first, in the light of the family's places."""
    text = query.text.strip()[:LONGEST]
    found = suggest(text, surroundings_of(all_places()), _CANDIDATES) if text else []
    items = [
        CandidateOut(
            name=one.name,
            latitude=one.latitude,
            longitude=one.longitude,
            sure=one.sure,
            country=one.country,
            label=label_of(one),
        )
        for one in found[query.offset : query.offset + query.limit]
    ]
    return Listing(items=items, count=len(found))


@router.get("/places/{place_id}", response=PlaceOut)
def read_place(request: UserRequest, place_id: uuid.UUID) -> PlaceOut:
    return _out(place_ref(place_id))


@router.patch("/places/{place_id}", response=PlaceOut)
def update_place(request: UserRequest, place_id: uuid.UUID, body: PlaceIn) -> PlaceOut:
    with transaction.atomic():
        values = with_sent(PlaceValues.of(get_place(place_id, for_update=True)), body)
        editing.update_place(actor=request.user, place_id=place_id, values=values)
    return _out(place_ref(place_id))


@router.post("/places/{place_id}/merge", response=PlaceOut)
def merge_places(request: UserRequest, place_id: uuid.UUID, body: MergeIn) -> PlaceOut:
    """The places named in the body become part of this one."""
    editing.merge_places(actor=request.user, place_id=place_id, other_ids=body.place_ids)
    return _out(place_ref(place_id))
