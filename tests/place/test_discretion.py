"""What readers must not learn from places, and what erasing takes along."""

import pytest
from django.core import serializers

from familienarchiv.account.models import Change
from familienarchiv.place.coordinates import Position
from familienarchiv.place.models import Place, Wording
from familienarchiv.place.services.editing import (
    PlaceValues,
    keep_apart,
    merge_places,
    set_position,
    split_off,
    update_place,
)
from familienarchiv.site.erasing.service import erase
from person.services.persons import delete_person
from tests.factories import make_document, make_fact, make_person, relate
from tests.place.support import place, places, texts

pytestmark = pytest.mark.django_db


def test_a_place_that_only_restricted_records_name_does_not_exist(as_reader):
    anna, hidden = make_person(birth_place="Kiel"), make_person(birth_place="Kiel", visibility="CURATORS")
    make_fact(anna, "RESI", place="Pirna", visibility="CURATORS")
    make_fact(hidden, "RESI", place="Pirna")
    relate(anna, "SPOUSE_OF", hidden, notes="Ort der Heirat: Pirna")
    make_document(senders=[anna], place="Pirna", visibility="CURATORS")
    pirna = place("Pirna")
    assert texts(as_reader, "/orte/", ".place-list li") == ["Kiel 1 Geburt"]
    for address in (f"/personen/{anna.pk}/orte/", "/api/places", "/suche/?q=pirn", "/orte/?q=pirn"):
        assert "Pirna" not in as_reader.get(address).text
    for address in (pirna.get_absolute_url(), f"/api/places/{pirna.pk}"):
        assert as_reader.get(address).status_code == 404
    assert as_reader.get("/orte/zu/?ort=Pirna").url == "/orte/"


def test_a_restricted_wording_neither_names_a_place_nor_finds_it(curator, as_reader):
    make_person(death_place="Heilanstalt Sonnenstein", visibility="CURATORS")
    make_document(place="Pirna")
    kept = place("Heilanstalt Sonnenstein")
    merge_places(actor=curator, place_id=kept.pk, other_ids=[place("Pirna").pk])
    for address in ("/orte/", kept.get_absolute_url(), "/api/places", "/suche/?q=Pirna"):
        text = as_reader.get(address).text
        assert ("Pirna" in text, "Sonnenstein" in text) == (True, False)
    for address in ("/suche/?q=Sonnenstein", "/orte/?q=Sonnenstein", "/api/places?q=Sonnenstein"):
        assert "Pirna" not in as_reader.get(address).text


def test_erasing_takes_what_only_that_person_named(curator):
    gone = make_person(birth_place="Amselweg 7", death_place="Heilanstalt Sonnenstein")
    deleted = make_person("Otto Berg", birth_place="Ottos Hof")
    make_document(place="Pirna")
    for name in ("Amselweg 7", "Ottos Hof"):
        set_position(actor=curator, place_id=place(name).pk, position=Position(50, 10))
    merge_places(actor=curator, place_id=place("Heilanstalt Sonnenstein").pk, other_ids=[place("Pirna").pk])
    for person in (gone, deleted):
        delete_person(actor=curator, person_id=person.pk)
    erase(actor=None, record_id=gone.pk)
    left = serializers.serialize(
        "json", [*Place.objects.all(), *Wording.objects.all(), *Change.objects.all()]
    )
    assert ("amselweg" in left.lower(), "sonnenstein" in left.lower()) == (False, False)
    assert places() == {"Pirna": ["Pirna"]}
    assert place("Ottos Hof").position == (50, 10)


def test_a_restricted_wording_that_is_split_off_leaves_no_name_behind(curator, as_reader):
    make_person(death_place="Heilanstalt Sonnenstein", visibility="CURATORS")
    make_document(place="Pirna")
    kept = place("Heilanstalt Sonnenstein")
    merge_places(actor=curator, place_id=kept.pk, other_ids=[place("Pirna").pk])
    split_off(actor=curator, place_id=kept.pk, text=kept.name)
    assert texts(as_reader, "/orte/", ".place-list a") == ["Pirna"]


def test_erasing_takes_a_place_out_of_the_lines_of_others(curator):
    gone = make_person(birth_place="Amselweg 7")
    make_document(place="Pirna")
    house = place("Amselweg 7")
    update_place(actor=curator, place_id=house.pk, values=PlaceValues(name="Ernas Haus"))
    keep_apart(actor=curator, place_id=place("Pirna").pk, other_ids=[house.pk])
    delete_person(actor=curator, person_id=gone.pk)
    erase(actor=None, record_id=gone.pk)
    assert "Ernas Haus" not in serializers.serialize("json", Change.objects.all())
