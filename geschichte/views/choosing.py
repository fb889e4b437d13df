"""Letters as thumbnails, of which many are added to a Lesereise at once."""

import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import ngettext

from document.forms.filters import FilterForm
from document.forms.grid import TickedForm
from document.queries.desk import IN_PILE_ORDER
from document.queries.documents import BY_DATE
from document.views.ticking import tiles_context
from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.base.forms import errors_on
from geschichte.queries.geschichten import get_geschichte
from geschichte.services.items import append_letters


@curator_required
def choose_letters(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse:
    """Offers by date what the filters leave and the Lesereise does not have yet."""
    geschichte = get_geschichte(request.user, geschichte_id)
    form = TickedForm(request.POST if request.method == "POST" else None)
    if form.is_finished():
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
    context = {
        "geschichte": geschichte,
        "form": form,
        "filters": filters,
        "chosen": chosen,
        **tiles_context(request, form, documents.order_by(BY_DATE[0], *IN_PILE_ORDER)),
    }
    return render(request, "geschichte/edit/choose_letters.html", context)
