from dataclasses import dataclass
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpResponse
from django.shortcuts import render

from document.forms.filters import FilterForm
from familienarchiv.account.access import UserRequest
from familienarchiv.base.search.query import parse_query
from familienarchiv.site.search.results import Area, letters_area, other_areas, searched_texts
from familienarchiv.site.search.suggestion import suggestion

_PER_PAGE, _PREVIEW = 20, 6


@dataclass(frozen=True)
class Section:
    area: Area
    results: Any
    count: int
    #: None where only the first few show.
    page: Page[int] | None = None


def search(request: UserRequest) -> HttpResponse:
    query = parse_query(request.GET.get("q", ""))
    if not query:
        return render(request, "site/search/page.html", {"query": query})
    filters = FilterForm(request.GET)
    chosen = filters.chosen()
    letters, others = letters_area(query, chosen.documents()), other_areas(query, request.user)
    number = _page_number(request.GET.get("seite", ""))
    opened = next((area for area in others if area.key == request.GET.get("bereich")), None)
    previews = [] if opened or chosen or number > 1 else others
    sections = [Section(area, *area.find(0, _PREVIEW)) for area in previews]
    sections = [section for section in (*sections, _paged(opened or letters, number)) if section.count]
    only_names = all(section.area.key == "personen" for section in sections)
    context = {
        "query": query,
        "filters": filters,
        "chosen": chosen,
        "opened": opened,
        "sections": sections,
        "suggestion": suggestion(query, searched_texts(request.user)) if only_names else None,
    }
    return render(request, "site/search/page.html", context)


def _page_number(text: str) -> int:
    return max(int(text), 1) if text.isdecimal() and len(text) < 7 else 1


def _paged(area: Area, number: int) -> Section:
    results, count = area.find((number - 1) * _PER_PAGE, _PER_PAGE)
    if not results and number > 1:
        return _paged(area, 1)
    return Section(area, results, count, Paginator(range(count), _PER_PAGE).get_page(number))
