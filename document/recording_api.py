"""The API's routes for a document's recordings."""

import uuid

from ninja import File, Query, Status, UploadedFile

from document.queries.documents import get_document
from document.queries.recordings import RecordingRef, recordings_of
from document.services import recordings
from familienarchiv.account.access import UserRequest
from familienarchiv.base.api import Listing, Paging, Schema, new_router

router = new_router("recordings")


class RecordingOut(Schema):
    id: uuid.UUID
    file_name: str
    media_type: str
    size: int
    sha256: str
    url: str


@router.get("/documents/{document_id}/recordings", response=Listing[RecordingOut])
def list_recordings(request: UserRequest, document_id: str, paging: Query[Paging]) -> Listing[RecordingOut]:
    pk = get_document(document_id).pk
    found = [RecordingOut.model_validate(one) for one in recordings_of([pk])[pk]]
    return Listing(items=found[paging.offset : paging.offset + paging.limit], count=len(found))


@router.post("/documents/{document_id}/recordings", response={201: RecordingOut})
def add_recording(request: UserRequest, document_id: str, file: File[UploadedFile]) -> Status[RecordingOut]:
    pk = get_document(document_id).pk
    scan = recordings.add_recording(actor=request.user, document_id=pk, file=file)
    return Status(201, RecordingOut.model_validate(RecordingRef.of(scan)))


@router.delete("/documents/{document_id}/recordings/{recording_id}", response={204: None})
def remove_recording(request: UserRequest, document_id: str, recording_id: str) -> Status[None]:
    pk = get_document(document_id).pk
    recordings.remove_recording(actor=request.user, document_id=pk, recording_id=recording_id)
    return Status(204, None)
