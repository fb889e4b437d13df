"""Letters as thumbnails, of which many are added to a Lesereise at once."""

import uuid

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import ngettext

from document.forms.filters import FilterForm
from document.queries.desk import IN_PILE_ORDER
from document.queries.documents import BY_DATE, document_refs
from document.queries.pages import first_pages
from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.base.forms import errors_on
from geschichte.forms import TickedLettersForm
from geschichte.queries.geschichten import get_geschichte
from geschichte.services.items import append_letters

_PER_PAGE = 100


@curator_required
def choose_letters(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse:
    """Offers by date what the filters leave and the Lesereise does not have yet."""
    geschichte = get_geschichte(request.user, geschichte_id)
    form = TickedLettersForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with errors_on(form):
            added = append_letters(
                actor=request.user, geschichte_id=geschichte_id, document_ids=form.document_ids
            )
            said = ngettext("%(count)d Brief ist angehängt.", "%(count)d Briefe sind angehängt.", len(added))
            messages.success(request, said % {"count": len(added)})
            return redirect(reverse("geschichte:edit", args=[geschichte_id], fragment="stationen"))
    filters = FilterForm(request.GET)
    chosen = filters.chosen()
    documents = chosen.documents().exclude(journey_items__geschichte=geschichte)
    in_order = documents.order_by(BY_DATE[0], *IN_PILE_ORDER).values_list("pk", flat=True)
    page = Paginator(in_order, _PER_PAGE).get_page(request.GET.get("seite"))
    ids = list(page)
    letters, pictures = document_refs(ids), first_pages(ids)
    context = {
        "geschichte": geschichte,
        "form": form,
        "filters": filters,
        "chosen": chosen,
        "page": page,
        "tiles": [(letters[pk], pictures.get(pk)) for pk in ids if pk in letters],
    }
    return render(request, "geschichte/edit/choose_letters.html", context)
