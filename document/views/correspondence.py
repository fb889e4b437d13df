"""The Briefwechsel: the letters between two persons as a conversation."""

import uuid

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from document.queries.cards import cards
from document.queries.correspondence import conversation
from familienarchiv.base.dates import ArchiveDate
from person.queries.persons import mentioned_persons, person_not_found

_PER_PAGE = 50


def correspondence(request: HttpRequest, person_id: uuid.UUID, other_id: uuid.UUID) -> HttpResponse:
    persons = mentioned_persons([person_id, other_id])
    if person_id not in persons or other_id not in persons:
        raise person_not_found()
    person, other = persons[person_id], persons[other_id]
    page = Paginator(conversation(person.id, other.id), _PER_PAGE).get_page(request.GET.get("seite"))
    silences = {turn.document_id: turn.after for turn in page}
    turns = [
        {
            "card": card,
            "year": _heading(card.document.date),
            "just_the_two": len(card.document.senders) == len(card.document.receivers) == 1,
            "silence": silences[card.document.id],
            "writer": person if person in card.document.senders else other,
        }
        for card in cards(list(silences))
    ]
    context = {"person": person, "other": other, "page": page, "turns": turns}
    return render(request, "document/catalogue/correspondence.html", context)


def _heading(date: ArchiveDate) -> str:
    """A letter from "vor 1900" does not stand under 1900."""
    return str(date.year) if date.earliest and date.latest else date.year_label
