"""Changing the order of a person's children or siblings."""

import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.models import Change
from familienarchiv.base.errors import DomainError
from person.forms.order import Arrangement, open_broods
from person.queries.family import family_of
from person.queries.persons import PersonRef, get_person
from person.services.order import order_children


@curator_required
def change_order(request: UserRequest, person_id: uuid.UUID, *, siblings: bool) -> HttpResponse:
    person = PersonRef.of(get_person(person_id))
    family = family_of(person.id)
    relatives = family.siblings if siblings else family.children
    arrangements = [Arrangement(one, request.POST) for one in open_broods(relatives)]
    refusal = ""
    if "save" in request.POST:
        broods = [[child.id for child in one.children] for one in arrangements]
        try:
            _say_done(request, order_children(actor=request.user, person_id=person.id, broods=broods))
            return redirect(person.url)
        except DomainError as error:
            refusal = error.message
    context = {
        "person": person,
        "heading": _("Reihenfolge der Geschwister") if siblings else _("Reihenfolge der Kinder"),
        "arrangements": arrangements,
        "refusal": refusal,
        "moved": request.POST.get("up") or request.POST.get("down"),
    }
    return render(
        request,
        "person/order.html#broods" if "HX-Request" in request.headers else "person/order.html",
        context,
    )


def _say_done(request: UserRequest, line: Change | None) -> None:
    if line is None:
        messages.info(request, _("Die Reihenfolge ist geblieben, wie sie war."))
        return
    done, link = _("Die Reihenfolge ist gespeichert."), reverse("change", args=[line.pk])
    messages.success(
        request, format_html('{} <a href="{}">{}</a>', done, link, _("Ansehen oder zurücknehmen"))
    )
