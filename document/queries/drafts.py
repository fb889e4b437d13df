"""Documents whose text a machine has read and nobody has checked."""

import uuid
from collections import defaultdict
from collections.abc import Collection

from django.db.models import OuterRef, Q, QuerySet, Subquery

from document.models import Document, PageLines, TextSource, TranscriptionVersion
from document.transcript.blocks import from_json
from document.transcript.lines import FoundLine
from familienarchiv.base.visibility import unrestricted


def documents_with_drafts() -> QuerySet[Document]:
    latest = TranscriptionVersion.objects.filter(document=OuterRef("pk")).order_by("-number")
    ever = TranscriptionVersion.objects.filter(unchecked=True).values("document")
    documents = Document.objects.filter(pk__in=ever).exclude(transcription="")
    return documents.alias(unchecked=Subquery(latest.values("unchecked")[:1])).filter(unchecked=True)


def raw_handwriting(document_ids: Collection[uuid.UUID]) -> dict[uuid.UUID, set[str]]:
    """By document, the lines that were read from handwriting and that nobody has ticked or accepted."""
    read: dict[uuid.UUID, set[str]] = defaultdict(set)
    checked: dict[uuid.UUID, set[str]] = defaultdict(set)
    pages = PageLines.objects.filter(page__document__in=document_ids, handwritten=True)
    with unrestricted():  # Found lines are for curators, but a reader's book leaves out the same.
        found = list(pages.values_list("page__document", "page", "lines"))
    for document_id, _page_id, stored in found:
        lines = [FoundLine.from_json(line) for line in stored]
        read[document_id].update(line.read.text for line in lines)
        checked[document_id].update(line.text for line in lines if line.checked)

    # A page may have been read again since its text was written.
    handwritten = {page_id for _document_id, page_id, _lines in found}
    versions = TranscriptionVersion.objects.filter(document__in=list(read))
    for version in versions.filter(Q(source=TextSource.RECOGNISED) | Q(unchecked=False)):
        for block in from_json(version.blocks):
            if not version.unchecked:
                checked[version.document_id].update(block.text.split("\n"))
            elif block.region and block.region.page_id in handwritten:
                read[version.document_id].update(block.text.split("\n"))
    return {pk: lines - checked[pk] - {""} for pk, lines in read.items()}
