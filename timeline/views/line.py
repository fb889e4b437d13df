"""The Zeitstrahl page and its fragments."""

from dataclasses import dataclass
from typing import Any, cast

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from document.models import Document
from familienarchiv.account.access import UserRequest
from familienarchiv.base.models.window import Position, Window
from person.queries.family import family_of
from person.queries.kinship import ancestor_ids, descendant_ids
from person.queries.persons import PersonRef, get_person_or_successor
from timeline.entries import Entry, Kind
from timeline.forms.filters import ANCESTORS, FilterForm, PlaceForm
from timeline.models import EventType, TimelineEvent
from timeline.overview import overview
from timeline.queries.lebensweg import Lebensweg, age_at_death
from timeline.queries.selection import Selection, document_entries, select
from timeline.queries.stretch import read_stretch, without_attached_letters
from timeline.queries.strips import LETTERS_PER_PAGE, strips


@dataclass(frozen=True)
class Line:
    """What the address asks for."""

    filters: FilterForm
    place: PlaceForm
    selection: Selection
    person: PersonRef | None
    lebensweg: Lebensweg | None

    def describe(self, entries: list[Entry]) -> None:
        if self.lebensweg:
            self.lebensweg.describe(entries)
            return
        for entry in entries:
            entry.age = age_at_death(entry)

    def context(self, request: UserRequest) -> dict[str, Any]:
        chosen = self.filters.chosen()
        link = f"?{chosen.urlencode()}&" if chosen else "?"
        return {
            "line": self,
            "chosen": chosen,
            "link": link,
            "and_person": f"&person={self.person.id}" if self.person else "",
            "edit_word": _("Bearbeiten") if request.user.can_write else "",
        }


def _line(request: HttpRequest) -> Line:
    filters, place = FilterForm(request.GET), PlaceForm(request.GET)
    # A wrong value is reported beside its field, and the others still apply.
    filters.is_valid()
    place.is_valid()
    asked = filters.cleaned_data
    person, person_ids = None, None
    if person_id := asked.get("person"):
        person = get_person_or_successor(person_id)
        if circle := asked.get("kreis"):
            person_ids = [person.id, *(ancestor_ids if circle == ANCESTORS else descendant_ids)(person.id)]
    lebensweg = Lebensweg(person, family_of(person.pk)) if person and person_ids is None else None
    selection = select(
        kinds=asked.get("art") or (set(Kind) if lebensweg else ()),
        person_ids=person_ids,
        tag_id=asked.get("schlagwort"),
        window=Window(first_year=asked.get("von"), last_year=asked.get("bis")),
        stand_ins=True,
    )
    selection = lebensweg.narrow(selection) if lebensweg else selection
    return Line(filters, place, selection, PersonRef.of(person) if person else None, lebensweg)


def zeitstrahl(request: UserRequest) -> HttpResponse:
    line = _line(request)
    start = line.place.start()
    backwards = start is not None and "vor" in request.GET
    stretch = read_stretch(line.selection, start=start, backwards=backwards, opened=line.place.opened())
    line.describe(stretch.entries)
    earlier, later = (stretch.onward, start) if backwards else (start, stretch.onward)
    context = line.context(request) | {"bands": stretch.bands, "earlier": earlier, "later": later}

    if "HX-Request" in request.headers:
        if backwards:
            return render(request, "timeline/line.html#earlier", context)
        return render(
            request, "timeline/line.html#later", context | ({} if later else _undated(request, line))
        )

    counted = line.selection if earlier or later else stretch
    chart = overview(counted.count_events() + stretch.letters_by_year)
    if chart is None or (earlier and earlier <= Position.before_year(chart.first_year)):
        context["earlier"] = None
        context["bands"] = [band for band in stretch.bands if chart and band.last_year >= chart.first_year]
    context |= {
        "overview": chart,
        "offer_history": request.user.can_write and not line.person and _lacks_history(),
    }
    return render(request, "timeline/line.html", context | ({} if later else _undated(request, line)))


def month(request: UserRequest) -> HttpResponse:
    """One year's strip of letters, with a month opened or all closed."""
    line = _line(request)
    start = line.place.start() or Position.before_year(1)
    (strip,) = strips(without_attached_letters(line.selection), [start.year], line.place.opened())
    line.describe(strip.letters)
    return render(request, "timeline/strip.html", line.context(request) | {"strip": strip})


def undated(request: UserRequest) -> HttpResponse:
    line = _line(request)
    return render(request, "timeline/undated.html", line.context(request) | _undated(request, line))


def _undated(request: HttpRequest, line: Line) -> dict[str, Any]:
    if not line.selection.has_documents:
        return {}
    page = Paginator(without_attached_letters(line.selection).undated(), LETTERS_PER_PAGE).get_page(
        request.GET.get("seite")
    )
    letters = cast("QuerySet[Document]", page.object_list)
    return {"undated": document_entries(letters) if page.paginator.count else [], "page": page}


def _lacks_history() -> bool:
    return not TimelineEvent.objects.filter(type=EventType.HISTORICAL).exists()
