"""Documents whose text a machine has read and nobody has checked."""

from django.db.models import OuterRef, QuerySet, Subquery

from document.models import Document, TranscriptionVersion


def documents_with_drafts() -> QuerySet[Document]:
    latest = TranscriptionVersion.objects.filter(document=OuterRef("pk")).order_by("-number")
    ever = TranscriptionVersion.objects.filter(unchecked=True).values("document")
    documents = Document.objects.filter(pk__in=ever).exclude(transcription="")
    return documents.alias(unchecked=Subquery(latest.values("unchecked")[:1])).filter(unchecked=True)
