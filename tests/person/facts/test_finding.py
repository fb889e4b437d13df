"""Facts on the Zeitstrahl and in the search."""

import pytest

from tests.factories import cite, make_fact, make_person, make_source, relate
from tests.site.test_search import search, suggested
from tests.support import error_of, html, text_of
from timeline.queries.selection import select

pytestmark = pytest.mark.django_db


def line(client, **query):
    entries = html(client.get("/zeitstrahl/", query)).select("#zeitstrahl .entry-what")
    return [text_of(entry) for entry in entries]


def hits(client, text, area):
    return [text_of(row) for row in search(client, text).select(f"#{area} li")]


def test_facts_stand_on_the_lebensweg_and_on_the_zeitstrahl_only_when_chosen(as_reader, api):
    anna = make_person("Anna Berg", "14.3.1901", "2.5.1980")
    marriage = relate(make_person("Karl Berg"), "SPOUSE_OF", anna, since="3.5.1921")
    make_fact(marriage, "MARR", date="8.5.1921", place="Celle")
    make_fact(anna, "CHR", date="1901")
    make_fact(anna, "BURI", date="2.5.1980")
    make_fact(anna, "OCCU", "ohne Datum")
    make_fact(make_person("Zita Zander"), "OCCU", "Magd", "1930")
    assert line(as_reader, person=anna.pk) == [
        "Geburt von Anna Berg",
        "Taufe Anna ist noch ganz klein",
        "Heirat von Karl Berg und Anna Berg Anna ist 20",
        "Weitere Heirat mit Karl Berg Celle · Anna ist 20",
        "Tod von Anna Berg 79 Jahre alt",
        "Begräbnis",
    ]
    assert len(line(as_reader)) == api.get("/api/timeline").json()["count"] == 3
    assert line(as_reader, art="FACT")[2] == "Beruf: Magd · Zita Zander"
    assert api.get(f"/api/timeline?kind=FACT&personId={anna.pk}").json()["count"] == 3


def test_baptism_and_burial_stand_in_once_and_say_so(as_reader, api):
    jan, father = make_person("Jan Berg", sex="M"), make_person("Hinrich Berg", "1710", "1790")
    relate(father, "PARENT_OF", jan)
    make_fact(jan, "CHR", date="3.4.1741")
    make_fact(jan, "BURI", date="1.2.1802")
    make_fact(father, "CHR", date="1710")
    assert line(as_reader)[1::2] == [
        "Taufe von Jan Berg Geburtsdatum unbekannt",
        "Begräbnis von Jan Berg Sterbedatum unbekannt · etwa 60 Jahre alt",
    ]
    own = line(as_reader, person=jan.pk)
    assert own[::2] == ["Taufe Geburtsdatum unbekannt", "Begräbnis Sterbedatum unbekannt"]
    assert line(as_reader, person=father.pk)[2].startswith("Taufe des Sohnes Jan Berg Geburtsdatum unbekannt")
    assert line(as_reader, person=jan.pk, art="BIRTH") == ["Taufe von Jan Berg Geburtsdatum unbekannt"]
    # A script would take the date of a BIRTH for the birthday.
    assert api.get("/api/timeline?kind=BIRTH").json()["count"] == 1


def test_paging_meets_every_fact_and_stand_in_once():
    for _ in range(3):
        make_fact(make_person(birth="1900"), "RESI", date="1900")
        make_fact(make_person(), "CHR", date="1900")
    for selection in (select(kinds=["BIRTH", "FACT"]), select(stand_ins=True)):
        everything = selection.read(limit=99)
        assert len(everything) == selection.count_events().total() > 3
        for at, entry in enumerate(everything):
            assert selection.read(start=entry.position, limit=2) == everything[at : at + 2]


def test_a_fact_is_edited_at_its_source(as_curator, api):
    fact = make_fact(make_person(), "CHR", date="1900")
    for entry_id in (f"fact:{fact.pk}", f"birth:{fact.person_id}"):
        response = as_curator.get(f"/zeitstrahl/ereignis/{entry_id}/bearbeiten/")
        assert response.url == f"/personen/{fact.person_id}/lebensdaten/{fact.pk}/"
    assert error_of(api.delete(f"/api/timeline/events/fact:{fact.pk}")) == (400, "VALIDATION_ERROR")


def test_search_finds_facts_and_sources(as_reader):
    anna = make_person("Anna Berg")
    cite(make_fact(anna, "OCCU", "Uhrmacherin", "1920"), make_source("Zunftrolle", repository="Stadtarchiv"))
    make_fact(anna, "EMIG", place="Milwaukee")
    make_fact(anna, "RESI", place="Milwaukee")
    assert hits(as_reader, "uhrmacherin", "lebensdaten") == ["Anna Berg Beruf: Uhrmacherin · 1920"]
    assert hits(as_reader, "Auswanderung Milwaukee", "lebensdaten") == ["Anna Berg Auswanderung · Milwaukee"]
    assert hits(as_reader, "Stadtarchiv", "quellen") == ["Zunftrolle Stadtarchiv"]
    assert suggested(as_reader, "Milwuakee") == "Milwaukee"


@pytest.mark.parametrize(
    ("typed", "place", "found"),
    [
        ("lueneburg", "Lüneburg, Hannover", True),
        ("Öhringen", "OEHRINGEN", True),
        ("main", "Frankfurt/Main", True),
        ("St. Gallen", "St.Gallen", True),
        ("Saint-Denis", "Basilique,Saint-Denis,,Île-de-France", True),
        ("lodz", "Łódź", True),
        ("Giessen", "Gießen", True),
        ("Lüne*", "Lüneburg", True),
        ("Celle ODER Kiel", "Kiel", True),
        ("Frankfurt -Main", "Frankfurt am Main", False),
        ("Kiel", "Kielce", False),
        ("'&!(", "Kiel", False),
    ],
)
def test_search_finds_places_of_birth_and_death(as_reader, typed, place, found):
    make_person("Anna Berg", "1901", "1980", birth_place=place, death_place=place)
    make_person("Zita Zander", birth_place=place, visibility="CURATORS")
    rows = [row.partition(" · ")[0] for row in hits(as_reader, typed, "orte")]
    assert rows == ["Anna Berg Geburt", "Anna Berg Tod"] * found
