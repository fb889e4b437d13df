"""However a wording gets in, it has a place."""

import io
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection

from document.catalogue.importer import import_letters
from document.models import Document
from familienarchiv.place.models import Place, Wording
from familienarchiv.place.queries.places import all_places
from familienarchiv.place.queries.uses import tally
from familienarchiv.place.services.editing import PlaceValues, update_place
from familienarchiv.place.services.upkeep import keep_up
from person.models import Person
from person.services.persons import delete_person
from person.wedding_place import wedding_wording
from tests.factories import make_document, make_fact, make_person, relate
from tests.place.support import is_near, place, places, take_back, texts
from tests.support import at_once, form_data, html

pytestmark = pytest.mark.django_db


def family():
    anna = make_person("Anna Berg", birth_place="Königsberg", death_place="KOENIGSBERG")
    karl = make_person("Karl Berg", birth_place=" Münster, , ", death_place="Munster")
    relate(anna, "SPOUSE_OF", karl, notes="Es regnete.\r\nOrt der Heirat: Tilsit \r\nGeschieden")
    relate(anna, "FRIEND", karl, notes="Ort der Heirat: Nirgendwo")
    make_fact(anna, "RESI", place="Königsberg")
    for wording in ("[Königsberg]", "Königsberg i. Pr.", "?", "o. O.", ""):
        make_document(place=wording)


GATHERED = {
    "Königsberg": ["KOENIGSBERG", "Königsberg", "[Königsberg]"],
    "Königsberg i. Pr.": ["Königsberg i. Pr."],
    "Munster": ["Munster"],
    "Münster": [" Münster, , "],
    "Tilsit": ["Tilsit"],
}


def test_only_the_same_name_is_gathered_by_itself():
    family()
    assert places() == GATHERED


def test_the_migration_collects_every_wording_and_changes_none():
    family()
    before = tally()
    migration = import_module("familienarchiv.place.migrations.0002_collect_wordings")
    migration.collect(apps, SimpleNamespace(connection=connection))
    stored = {one.name: sorted(each.text for each in one.wordings.all()) for one in Place.objects.all()}
    assert (stored, tally()) == (GATHERED, before)
    assert is_near(place("Tilsit").position, 55.08, 21.88)


@pytest.mark.parametrize(
    "notes", ["", "Ort der Heirat: ", "Der Ort der Heirat: Ulm", "Ort der Heirat: Ulm\nOrt der Heirat: Kiel"]
)
def test_python_and_postgresql_read_the_same_wedding_place(notes):
    for each in (notes, f"{notes} {'𝔘' * 3000}"):
        relate(make_person(), "SPOUSE_OF", make_person(), notes=each)
        assert set(filter(None, [wedding_wording(each)])) <= tally().keys()
    assert all(text.startswith(("Ulm", "𝔘")) for text in tally())


def test_a_save_and_an_import_are_suggested_at_once(api, as_curator, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        api.post("/api/persons", {"lastName": "Berg", "birthPlace": "Kitzingen"})
        api.post("/api/timeline/events", {"title": "Umzug", "eventDateText": "1920", "place": "Kirn"})
    rows = "Titel;Ort\nEins;Bad Kissingen\nZwei;Bad Kissingen\nDrei;Kiel\nVier;Kiel\nFünf;Riga"
    with django_capture_on_commit_callbacks(execute=True):
        import_letters(actor=None, file=io.BytesIO(rows.encode()), file_name="briefe.csv")
    assert texts(as_curator, "/orte/namen/?q=ki", "li") == [
        "Kiel 2 Briefe",
        "Kirn 1 Ereignis",
        "Kitzingen 1 Geburt",
        "Bad Kissingen 2 Briefe",
    ]


def test_a_write_past_all_services_shows_too():
    make_document(place="Kiel")
    assert list(places()) == ["Kiel"]
    Document.objects.update(place="Stade")
    assert list(places()) == ["Stade"]


def test_a_suggested_name_joins_its_place(curator):
    make_document(place="Königgretz")
    update_place(actor=curator, place_id=place("Königgretz").pk, values=PlaceValues(name="Königgrätz"))
    make_document(place="Königgrätz")
    assert places() == {"Königgrätz": ["Königgretz", "Königgrätz"]}


def test_the_job_drops_slips_and_keeps_work(curator, as_curator):
    letter, anna = make_document(place="Kie"), make_person(birth_place="Omas Hof")
    values = PlaceValues(name="Omas Hof", latitude=54.1, longitude=21.2)
    update_place(actor=curator, place_id=place("Omas Hof").pk, values=values)
    Document.objects.filter(pk=letter.pk).update(place="Kiel")
    delete_person(actor=curator, person_id=anna.pk)
    keep_up()
    assert sorted(Wording.objects.values_list("text", flat=True)) == ["Kiel", "Omas Hof"]
    assert not Place.objects.filter(waiting=True).exists()
    assert list(places()) == ["Kiel"]
    take_back(as_curator, "DELETED")
    assert Person.objects.get().birth_place == "Omas Hof"
    assert {one.name: one.position for one in all_places()}["Omas Hof"] == (54.1, 21.2)


@pytest.mark.django_db(transaction=True)
def test_two_visitors_at_once_make_one_place():
    Document.objects.bulk_create([Document(title="Brief", place=text) for text in ("Köln", "Koeln")])
    assert at_once(places, places) == [{"Köln": ["Koeln", "Köln"]}] * 2
    assert Place.objects.count() == 1


def test_the_form_of_a_marriage_has_a_field_for_its_place(as_curator):
    anna, notes = make_person(), "Es regnete.\nOrt der Heirat: Tilsit\nGeschieden"
    edge = relate(anna, "SPOUSE_OF", make_person("Karl Berg"), notes=notes)
    address = f"/personen/{anna.pk}/beziehungen/{edge.pk}/"

    def saved(**typed):
        shown = form_data(html(as_curator.get(address)).select_one(".relationship-form"))
        assert as_curator.post(address, shown | typed).status_code == 302
        edge.refresh_from_db()
        return edge.notes.replace("\r\n", "\n")

    assert saved(from_date="1920") == notes
    assert saved(wedding_place="Memel") == "Ort der Heirat: Memel\nEs regnete.\nGeschieden"
    assert list(places()) == ["Memel"]
    assert saved(wedding_place="") == "Es regnete.\nGeschieden"


def test_a_mended_spelling_names_its_place():
    make_document(place="breslau")
    keep_up()
    Document.objects.update(place="Breslau")
    keep_up()
    assert places() == {"Breslau": ["Breslau"]}
