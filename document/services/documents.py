import uuid
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from document.models import Document, DocumentKind, Tag
from document.queries.documents import get_document
from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.dates import UNKNOWN, ArchiveDate
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.models import check_fields, saving
from familienarchiv.base.values import Values
from person.queries.persons import require_persons


@dataclass(frozen=True, kw_only=True)
class DocumentValues(Values):
    """All but the transcription, which has versions and a service of its own."""

    title: str = ""
    signature: str = ""
    kind: str = DocumentKind.LETTER
    date: ArchiveDate = UNKNOWN
    place: str = ""
    summary: str = ""
    notes: str = ""
    sender_ids: tuple[uuid.UUID, ...] = ()
    receiver_ids: tuple[uuid.UUID, ...] = ()
    tag_ids: tuple[uuid.UUID, ...] = ()


def check_document(document: Document) -> None:
    """The rules for one document. It reads no database, so that bulk imports can afford it."""
    check_fields(document)
    if not document.title.strip():
        raise invalid(_("Bitte gib dem Dokument einen Titel."), field="title")


@transaction.atomic
def create_document(*, actor: User | None, values: DocumentValues) -> Document:
    document = Document()
    _save(document, values)
    history.record_created(actor, document)
    return document


@transaction.atomic
def update_document(*, actor: User | None, document_id: uuid.UUID | str, values: DocumentValues) -> Document:
    document = get_document(document_id, for_update=True)
    before = history.snapshot(document)
    _save(document, values)
    history.record_updated(actor, document, before)
    return document


@transaction.atomic
def delete_document(*, actor: User | None, document_id: uuid.UUID | str) -> None:
    """The scans stay in the storage, so that the history can bring the document back."""
    document = get_document(document_id, for_update=True)
    history.record_deleted(actor, document)
    document.delete()


def _save(document: Document, values: DocumentValues) -> None:
    values.assign_to(document)
    document.signature = document.signature.strip()
    check_document(document)
    require_persons(values.sender_ids, field="sender_ids")
    require_persons(values.receiver_ids, field="receiver_ids")
    if Tag.objects.filter(pk__in=values.tag_ids).count() != len(set(values.tag_ids)):
        raise DomainError("TAG_NOT_FOUND", _("Dieses Schlagwort gibt es nicht mehr."), field="tag_ids")
    message = _("Die Signatur „%(signature)s“ trägt schon ein anderes Dokument.")
    taken = DomainError(
        "DOCUMENT_SIGNATURE_CONFLICT", message % {"signature": document.signature}, field="signature"
    )
    others = Document.objects.exclude(pk=document.pk)
    if document.signature and others.filter(signature=document.signature).exists():
        raise taken
    with saving({"unique_document_signature": taken}):
        document.save()
    values.link(document)
