"""Keeps the pictures and PDFs of a family tree as documents. See `person.gedcom.shelf`."""

import hashlib
import re
import uuid
from collections.abc import Collection
from functools import partial
from urllib.parse import unquote

from django.core.files.base import ContentFile
from django.db.models import Q
from django.utils.translation import gettext as _

from document.models import Document, DocumentKind, Scan
from document.services.documents import DocumentValues, create_document
from document.services.scans import attach, checked_scan, store_original
from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models.record import MAX_TEXT_LENGTH
from familienarchiv.base.report import ImportReport
from familienarchiv.base.visibility import Visibility
from person.gedcom.shelf import Medium, Original, Shelved, provide
from person.models import Person

_LONGEST_TITLE = 500


class DocumentShelf:
    def put(
        self,
        medium: Medium,
        known: uuid.UUID | None,
        report: ImportReport,
        *,
        actor: User | None,
        dry_run: bool,
    ) -> uuid.UUID:
        twins = Scan.objects.filter(sha256=hashlib.sha256(medium.content).hexdigest()).order_by("created_at")
        document = Document.objects.filter(pk=known).first() if known else None
        if document is None and (twin := twins.first()):
            document = twin.document
        if document is None and known:
            raise DomainError("DELETED", _("Das Dokument wurde im Archiv gelöscht."))
        if document is None:
            # The Chronik lists the import, not each of its documents.
            with history.parts_of(uuid.uuid4()):
                document = _create(medium, actor, dry_run=dry_run)
            report.created["documents"] += 1
        elif _update(document, medium):
            report.updated["documents"] += 1
        return document.pk

    def restricted(self, ids: Collection[uuid.UUID]) -> set[uuid.UUID]:
        secret = Document.objects.filter(pk__in=ids, visibility=Visibility.CURATORS)
        return set(secret.values_list("pk", flat=True))

    def get(self, ids: Collection[uuid.UUID]) -> list[Shelved]:
        wanted = Document.objects.filter(Q(pk__in=ids) | Q(shown_persons__isnull=False)).values("pk")
        documents = (
            Document.objects.filter(pk__in=wanted).only("title", "visibility").order_by("created_at", "id")
        )
        return [
            Shelved(
                document.pk,
                document.title,
                document.restricted,
                [person.pk for person in document.shown_persons.all()],
                [
                    Original(scan.file_name, scan.media_type, partial(scan.file.storage.open, scan.file.name))
                    for scan in sorted(document.scans.all(), key=lambda scan: scan.created_at)
                    if scan.file.name and scan.file.storage.exists(scan.file.name)
                ],
            )
            for document in documents.prefetch_related("shown_persons", "scans")
        ]


def _update(document: Document, medium: Medium) -> bool:
    if missing := set(medium.person_ids) - set(document.shown_persons.values_list("pk", flat=True)):
        document.shown_persons.add(*Person.objects.filter(pk__in=missing))
    if is_newly_secret := medium.restricted and not document.restricted:
        document.visibility = Visibility.CURATORS
        document.save(update_fields=["visibility"])
    return bool(missing) or is_newly_secret


def _create(medium: Medium, actor: User | None, *, dry_run: bool) -> Document:
    name = re.split(r"[/\\]", unquote(medium.path))[-1]
    with checked_scan(ContentFile(medium.content, name=name)) as checked:
        values = DocumentValues(
            title=(medium.title or checked.file_name.rpartition(".")[0] or checked.file_name)[
                :_LONGEST_TITLE
            ],
            kind=DocumentKind.PHOTO if checked.media_type.startswith("image/") else DocumentKind.OTHER,
            notes=medium.notes[:MAX_TEXT_LENGTH],
            shown_person_ids=medium.person_ids,
            visibility=Visibility.CURATORS if medium.restricted else Visibility.FAMILY,
        )
        document = create_document(actor=actor, values=values)
        if not dry_run:
            attach(actor, document, checked, store_original(checked))
    return document


provide(DocumentShelf())
