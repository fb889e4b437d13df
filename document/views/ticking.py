"""Documents as thumbnails to tick, a page at a time. See document/desk/tiles.html."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest

from document.forms.grid import TickedForm
from document.models import Document
from document.queries.documents import document_refs
from document.queries.pages import first_pages

PER_PAGE = 100
#: More would take too long to change in one request.
_MOST_AT_ONCE = 1000


def tiles_context(request: HttpRequest, form: TickedForm, documents: QuerySet[Document]) -> dict[str, Any]:
    """Turning the page sends the form, so that ticks and input come along."""
    every = documents.values_list("pk", flat=True)
    number = request.POST.get("turn_to") or request.POST.get("seite") or request.GET.get("seite")
    page = Paginator(every, PER_PAGE).get_page(number)
    # One that has gone meanwhile would stay ticked where nobody can see it.
    ticked = list(every.filter(pk__in=form.document_ids))
    offers_all = page.has_other_pages() and page.paginator.count <= _MOST_AT_ONCE
    if offers_all and "tick_all" in request.POST:
        ticked = list(every.all())
    ids = list(page)
    letters, pictures = document_refs(ids), first_pages(ids)
    return {
        "page": page,
        "tiles": [(letters[pk], pictures.get(pk)) for pk in ids if pk in letters],
        "ticked": set(ticked),
        "ticked_elsewhere": [pk for pk in ticked if pk not in letters],
        "offers_all": offers_all,
    }
