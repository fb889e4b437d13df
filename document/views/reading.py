import uuid

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from document.queries.documents import get_document
from document.queries.transcription import transcription_html


def detail(request: HttpRequest, document_id: uuid.UUID) -> HttpResponse:
    document = get_document(document_id)
    text = transcription_html([document.transcription])[0]
    context = {"document": document, "document_id": document.pk, "text": text}
    return render(request, "document/reading/page.html", context)
