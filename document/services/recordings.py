"""A recording is an original without pages. It is stored, checked, mended and backed up like any scan."""

import uuid
from typing import IO

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from document.models import Scan
from document.queries.documents import get_document
from document.queries.recordings import get_recording
from document.scanning.recordings import recording_type
from document.services.scans import take_scan
from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import DomainError


def add_recording(*, actor: User | None, document_id: uuid.UUID, file: "IO[bytes] | File[bytes]") -> Scan:
    if not recording_type(file):
        raise DomainError(
            "SCAN_UNSUPPORTED", _("Aufnahmen gehen als MP3, M4A, WAV, Ogg und MP4."), field="file"
        )
    return take_scan(actor=actor, file=file, document_id=document_id, or_recording=True).scan


@transaction.atomic
def remove_recording(*, actor: User | None, document_id: uuid.UUID, recording_id: uuid.UUID | str) -> None:
    """The file stays, so that the history can bring it back."""
    recording = get_recording(recording_id, get_document(document_id, for_update=True).pk)
    history.record_deleted(actor, recording)
    recording.delete()
