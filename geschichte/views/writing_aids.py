"""Fragments that the editor asks for."""

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from familienarchiv.account.access import UserRequest, curator_required
from geschichte.queries.pictures import picture_choices
from geschichte.queries.texts import text_html


@require_POST
def preview(request: UserRequest) -> HttpResponse:
    return HttpResponse(text_html(request.POST.get("text", "")))


@curator_required
@require_safe
def pictures(request: UserRequest) -> HttpResponse:
    context = {"choices": picture_choices(request.GET.get("q", ""))}
    return render(request, "geschichte/edit/pictures.html#choices", context)
