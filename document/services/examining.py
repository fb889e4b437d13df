"""The worker's look at a photo: frames from its file and from the detector, and several prints on a scan."""

import logging
import uuid
from collections import Counter
from collections.abc import Iterable, Sequence

from django.db import transaction

from document.models import Document, Face, Page
from document.photos import frames
from document.queries.pages import original_path
from document.scanning import isolated
from document.scanning.limits import Fault, ScanError
from document.services.pages import locked_page
from document.services.seeking import seek_faces
from familienarchiv.account.models import Change
from familienarchiv.account.services import history
from person.queries.search import person_called

logger = logging.getLogger(__name__)


@transaction.atomic
def ask_for_faces(*, document_id: uuid.UUID, page_id: uuid.UUID) -> None:
    seek_faces(Page.objects.filter(pk=locked_page(document_id, page_id).pk), urgent=True)


def examine_photo(*, page_id: uuid.UUID | str) -> None:
    page = Page.objects.filter(pk=page_id, seeks_faces=True, width__gt=0).select_related("scan").first()
    if page is None:
        return
    findings = isolated.Findings()
    try:
        with original_path(page.scan) as path:
            findings = isolated.examine_photo(
                path, page.scan.media_type, page.index_in_scan, page.rotation, page.corners
            )
    except (OSError, ScanError) as error:
        if isinstance(error, ScanError) and error.fault == Fault.INTERRUPTED:
            raise  # The queue tries again.
        logger.warning("Page %s could not be searched for faces", page.pk)
    _store(page, findings)


@transaction.atomic
def _store(seen: Page, findings: isolated.Findings) -> None:
    """Unless the page was turned or cropped meanwhile, which has queued it anew."""
    document = Document.objects.select_for_update(of=["self"]).filter(pages=seen.pk).first()
    page = Page.objects.filter(pk=seen.pk, document=document, seeks_faces=True).first()
    if not (document and page) or (page.corners, page.rotation) != (seen.corners, seen.rotation):
        return
    meant = _persons_meant(page, [name for _frame, name in findings.in_file])
    for frame, name in _new_on(page, findings.in_file):
        person_id = meant.get(name)
        face = Face.objects.create(
            page=page, frame=frame, person_id=person_id, name_in_file="" if person_id else name
        )
        if person_id:
            Document.shown_persons.through.objects.get_or_create(document=document, person_id=person_id)
            history.record_created(None, face)
    found = _new_on(page, ((frame, "") for frame in findings.faces))
    Face.objects.bulk_create(Face(page=page, frame=frame) for frame, _name in found)
    Page.objects.filter(pk=page.pk).update(seeks_faces=False, prints=findings.prints or None)


def _persons_meant(page: Page, names: Sequence[str]) -> dict[str, uuid.UUID]:
    """Not whom two faces would be, and nobody once a curator has removed a frame that had a name."""
    removed = Change.objects.filter(
        action="DELETED", subject_type=Face._meta.label_lower, owner_ids__contains=[str(page.scan_id)]
    )
    if not any(names) or any(row["person_id"] for row in removed.values_list("before", flat=True)):
        return {}
    persons = {name: person_called(name) for name in set(names)}
    faces = Counter(persons[name] for name in names)
    return {name: pk for name, pk in persons.items() if pk and faces[pk] == 1}


def _new_on(page: Page, found: Iterable[tuple[Sequence[float], str]]) -> list[tuple[Sequence[float], str]]:
    known = list(page.faces.values_list("frame", flat=True))
    return [
        (frame, name)
        for frame, name in found
        if frames.on_page(frame, page.corners, page.rotation)
        and not any(frames.is_same_face(frame, other) for other in known)
    ]
