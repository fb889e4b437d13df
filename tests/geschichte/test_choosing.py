"""Many letters are ticked and added to a Lesereise at once."""

import uuid

import pytest

from geschichte.models import Geschichte
from tests.factories import make_document, make_person
from tests.support import html, text_of

pytestmark = pytest.mark.django_db


def offered(response):
    return [box["value"] for box in html(response).select("[name=document_ids]")]


def test_the_letters_of_one_person_are_added_by_date_and_only_once(as_curator):
    journey, walter = Geschichte.objects.create(title="Feldpost", type="JOURNEY"), make_person()
    late, early, present = (
        make_document(year, date=year, senders=[walter]) for year in ("1944", "1940", "1939")
    )
    other = make_document("Von jemand anderem")
    journey.items.create(position=1, document=present)
    url = f"/geschichten/{journey.pk}/stationen/auswahl/"

    ticked = offered(as_curator.get(url, {"person": walter.pk}))
    for _twice in range(2):
        as_curator.post(url, {"document_ids": ticked})

    assert [item.document for item in journey.items.all()] == [present, early, late]
    assert offered(as_curator.get(url)) == [str(other.pk)]


def test_a_refusal_adds_none_and_keeps_the_ticks(as_curator):
    journey, letter = Geschichte.objects.create(title="Feldpost", type="JOURNEY"), make_document()
    url = f"/geschichten/{journey.pk}/stationen/auswahl/"
    assert "Bitte kreuze zuerst" in text_of(html(as_curator.post(url)))

    page = html(as_curator.post(url, {"document_ids": [letter.pk, uuid.uuid4()]}))
    assert "nicht mehr im Archiv" in text_of(page)
    assert (len(page.select("[name=document_ids][checked]")), journey.items.count()) == (1, 0)
