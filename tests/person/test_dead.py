"""The dead without a date, the stillborn, and baptisms and burials that stand in."""

from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection

from familienarchiv.base.dates import read_date
from person.lifespan import Lifespan
from person.models import Person
from person.queries.persons import PersonRef
from person.queries.profile import Profile
from person.queries.search import search_persons
from tests.factories import make_fact, make_person, relate
from tests.person.gedcom.files import load
from tests.support import form_data, html, text_of

pytestmark = pytest.mark.django_db


def life(**values):
    return Lifespan(**{name: one if one is True else read_date(one) for name, one in values.items()})


@pytest.mark.parametrize(
    ("values", "years", "age"),
    [
        ({"baptism": "3.3.1741", "burial": "9.10.1802"}, "get. 1741, begr. 1802", "etwa 61"),
        ({"birth": "1.3.1741", "baptism": "3.3.1741", "death": "7.10.1802"}, "1741–1802", "61"),
        ({"birth": "1.3.1741", "burial": "9.10.1802"}, "* 1741, begr. 1802", "etwa 61"),
        ({"baptism": "3.3.1741", "death": "5.3.1741"}, "get. 1741, † 1741", None),
        ({"birth": "1941", "dead": True}, "* 1941, †", None),
        ({"birth": "20.1.1952", "death": "20.1.1952", "stillborn": True}, "tot geboren 1952", None),
    ],
)
def test_years_and_age_say_what_they_rest_on(values, years, age):
    found = life(**values)
    assert (found.years, found.age_at_death and found.age_at_death.label) == (years, age)


@pytest.mark.parametrize(("box", "says"), [("deceased", "Datum unbekannt"), ("stillborn", "ot geboren")])
def test_a_tick_in_the_form_ends_the_age_of_today(as_curator, box, says):
    person = make_person(birth="20.1.1992")
    address = person.get_absolute_url()
    assert "Alter heute" in as_curator.get(address).text
    form = html(as_curator.get(f"{address}bearbeiten/")).select_one(".person-form")
    assert as_curator.post(f"{address}bearbeiten/", form_data(form) | {box: "on"}).status_code == 302
    for page in (address, f"{address}karte/"):
        shown = text_of(html(as_curator.get(page)))
        assert "Alter" not in shown
        assert says in shown
    assert as_curator.get(f"/api/persons/{person.pk}").json()["knownDead"] is True


def test_baptism_and_burial_stand_wherever_years_do(as_reader):
    veit, father = make_person("Veit Berg"), make_person("Urs Berg")
    relate(father, "PARENT_OF", veit)
    make_fact(veit, "CHR", date="3.3.1741")
    make_fact(veit, "BURI", date="9.10.1802")
    for address in ("/personen/", father.get_absolute_url(), f"/stammbaum/?person={father.pk}"):
        assert "get. 1741, begr. 1802" in text_of(html(as_reader.get(address))), address
    card = text_of(html(as_reader.get(f"{veit.get_absolute_url()}karte/")))
    assert "3. März 1741" in card
    assert "9. Oktober 1802" in card
    assert list(search_persons("Berg 1741")) == [veit]


def test_a_mothers_lebensweg_names_a_stillbirth(as_reader):
    mother = make_person(birth="1920", death="1990")
    relate(mother, "PARENT_OF", make_person(birth="1952", sex="F", stillborn=True))
    assert "Totgeburt der Tochter" in text_of(html(as_reader.get(mother.get_absolute_url())))


def test_the_buried_have_no_age_today_even_without_a_date():
    person = make_person(birth="1972")
    make_fact(person, "BURI", place="Kiel")
    person.refresh_from_db()
    assert (Profile.of(person).age_today, PersonRef.of(person).years) == (None, "* 1972, †")


def test_the_migration_marks_the_dead_of_an_earlier_import_and_leaves_their_notes():
    notes = {
        "Said": "Beruf: Bauer\nVerstorben",
        "Buried": "Begräbnis: 6. Juni 1980",
        "Still": "Zum Tod:\n– Alter: STILLBORN",
        "Secret": "Zum Tod:\n– Alter: STILLBORN",
        "Alive": "Verstorben ist ihr Mann.\nBeim Begräbnis: alle",
    }
    load("\n".join(f"0 @{name}@ INDI | 1 NAME {name} /Berg/" for name in notes))
    for name, text in notes.items():
        Person.objects.filter(first_name=name).update(notes=text)
    Person.objects.filter(first_name="Secret").update(notes_visibility="CURATORS")
    notes["Typed"] = make_person("Typed Berg", notes="Verstorben").notes
    with connection.schema_editor() as editor:
        import_module("person.migrations.0010_names_and_the_dead").mark_the_dead(apps, editor)
    assert dict(Person.objects.values_list("first_name", "notes")) == notes
    for mark, name in (("deceased", "Said"), ("buried", "Buried"), ("stillborn", "Still")):
        assert [person.first_name for person in Person.objects.filter(**{mark: True})] == [name]
