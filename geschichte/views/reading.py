import uuid

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from document.queries.pages import first_pages
from familienarchiv.account.access import UserRequest, any_role_may_post
from familienarchiv.place.queries.maps import path_of_letters
from geschichte.models import GeschichteStatus
from geschichte.queries.contents import contents_of
from geschichte.queries.geschichten import (
    get_geschichte,
    get_item,
    published_geschichten,
    visible_geschichten,
)
from geschichte.queries.missed import missed_by_readers
from geschichte.queries.reading import reading_place, steps, who_is_who
from geschichte.queries.teasers import teasers
from geschichte.queries.texts import as_html
from geschichte.services.items import remember_place

_PER_PAGE = 24


@require_safe
def geschichte_list(request: UserRequest) -> HttpResponse:
    published = published_geschichten()
    page = Paginator(published, _PER_PAGE).get_page(request.GET.get("seite"))
    start = (page.number - 1) * _PER_PAGE
    drafts = visible_geschichten(request.user).filter(status=GeschichteStatus.DRAFT)
    context = {
        "page": page,
        "published": teasers(published[start : start + _PER_PAGE], request.user),
        "drafts": [] if page.has_previous() else teasers(drafts, request.user),
    }
    return render(request, "geschichte/list.html", context)


@require_safe
def detail(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse:
    """A story, or the cover of a Lesereise."""
    geschichte = get_geschichte(request.user, geschichte_id)
    contents = contents_of(geschichte)
    pages = first_pages(document.id for document in contents.documents)
    context = {
        "geschichte": geschichte,
        "years": contents.years,
        "body": as_html(contents.body, contents.found),
        "stations": [(row, row.document and pages.get(row.document.id)) for row in contents.stations],
        "documents": [(document, pages.get(document.id)) for document in contents.linked_documents],
        "missed": missed_by_readers(contents) if request.user.can_write else [],
        "who": who_is_who(contents, request.user),
        "place": reading_place(request.user, geschichte),
        "path": path_of_letters(
            [(row.item.position, row.document.place) for row in contents.stations if row.document]
        ),
    }
    return render(request, "geschichte/detail.html", context)


@require_safe
def step(request: UserRequest, geschichte_id: uuid.UUID, position: int) -> HttpResponse:
    geschichte = get_geschichte(request.user, geschichte_id)
    contents = contents_of(geschichte, letters=True, only_at=position)
    stations = contents.stations
    index = next((i for i, station in enumerate(stations) if station.item.position == position), None)
    if index is None:
        return redirect(geschichte)
    # A browser that loads the next page ahead of time has not read it.
    if "prefetch" not in request.headers.get("Sec-Purpose", ""):
        remember_place(user=request.user, item=stations[index].item)
    context = {
        "geschichte": geschichte,
        "years": contents.years,
        "step": steps(contents, [stations[index]], request.user, heading_level=1)[0],
        "total": len(stations),
        "previous": stations[index - 1] if index else None,
        "next": stations[index + 1] if index + 1 < len(stations) else None,
    }
    return render(request, "geschichte/step.html", context)


@require_safe
def all_steps(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse:
    geschichte = get_geschichte(request.user, geschichte_id)
    contents = contents_of(geschichte, letters=True)
    if not contents.stations:
        return redirect(geschichte)
    context = {
        "geschichte": geschichte,
        "years": contents.years,
        "body": as_html(contents.body, contents.found),
        "steps": steps(contents, contents.stations, request.user, heading_level=2),
        "total": len(contents.stations),
        "place": reading_place(request.user, geschichte),
    }
    return render(request, "geschichte/all_steps.html", context)


@any_role_may_post
@require_POST
def set_place(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse:
    item = get_item(get_geschichte(request.user, geschichte_id), request.POST.get("item", ""))
    remember_place(user=request.user, item=item)
    return HttpResponse(status=204)
