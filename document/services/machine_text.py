"""How machine text gets into a transcription: marked as unchecked, and never over a person's text."""

import uuid
from collections.abc import Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from document.models import Document, Recognition, RecognitionState, TextSource
from document.queries.documents import get_document
from document.queries.lines import has_checked_lines
from document.queries.transcription import Transcription, current_transcription
from document.services.transcription import write_version
from document.transcript.blocks import Block, from_json, to_json
from familienarchiv.account.models import User
from familienarchiv.base.errors import DomainError


def clear_last_recognition(document: Document) -> None:
    """Makes room for the next one. The caller holds the document's row lock."""
    last = Recognition.objects.filter(document=document)
    if last.filter(state=RecognitionState.RUNNING).exists():
        raise DomainError("RECOGNITION_CONFLICT", _("Für dieses Dokument läuft schon eine Texterkennung."))
    last.delete()


def deliver(
    actor: User | None, document: Document, recognition: Recognition, blocks: Sequence[Block]
) -> None:
    """Writes the text, or keeps it as a proposal. The caller holds the document's row lock."""
    current = current_transcription(document)
    if not blocks:
        recognition.state = RecognitionState.FAILED if recognition.failed_pages else RecognitionState.EMPTY
    elif may_give_way(document, current, recognition.source):
        merged = _merged_by_page(document, current.blocks, blocks)
        write_version(actor, document, current, merged, source=recognition.source, unchecked=True)
        recognition.state, recognition.blocks = RecognitionState.DONE, []
    else:
        recognition.state, recognition.blocks = RecognitionState.PROPOSED, to_json(blocks)
    recognition.save()


@transaction.atomic
def append_proposal(*, actor: User, document_id: uuid.UUID | str) -> None:
    document = get_document(document_id, for_update=True)
    proposal = Recognition.objects.filter(document=document, state=RecognitionState.PROPOSED).first()
    if proposal is None:
        raise DomainError("RECOGNITION_NOT_FOUND", _("Dieser Vorschlag ist schon übernommen oder verworfen."))
    current = current_transcription(document)
    blocks = [*current.blocks, *from_json(proposal.blocks)]
    write_version(actor, document, current, blocks, source=TextSource.APPENDED, unchecked=True)
    proposal.delete()


@transaction.atomic
def discard_recognition(*, document_id: uuid.UUID | str) -> None:
    """Drops a proposal, or stops a running job after its current page."""
    Recognition.objects.filter(document=get_document(document_id, for_update=True)).delete()


def may_give_way(document: Document, current: Transcription, source: str) -> bool:
    """Only machine text that nobody has touched does. An imported layout may hold somebody's work."""
    if not current.blocks:
        return True
    untouched = current.unchecked and current.source in (TextSource.RECOGNISED, source)
    return untouched and all(block.region for block in current.blocks) and not has_checked_lines(document.pk)


def _merged_by_page(document: Document, old: Sequence[Block], new: Sequence[Block]) -> list[Block]:
    """The new text for its pages, and the old text for the others."""
    covered = {block.region.page_id for block in new if block.region}
    kept = [block for block in old if block.region and block.region.page_id not in covered]
    if not kept:
        return list(new)
    ranks = {pk: rank for rank, pk in enumerate(document.pages.values_list("pk", flat=True))}
    last = len(ranks)
    return sorted(
        [*kept, *new], key=lambda block: ranks.get(block.region.page_id, last) if block.region else last
    )
