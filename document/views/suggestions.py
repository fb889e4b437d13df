from django.http import HttpRequest, HttpResponse

from document.queries.suggestions import DOCUMENTS
from familienarchiv.base.forms import suggestions


def document_suggestions(request: HttpRequest) -> HttpResponse:
    return suggestions(request, DOCUMENTS)
