from django.http import HttpRequest, HttpResponse

from familienarchiv.base.forms import suggestions
from person.queries.search import PERSONS


def person_suggestions(request: HttpRequest) -> HttpResponse:
    return suggestions(request, PERSONS)
