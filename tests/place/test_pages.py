"""The map, a place's page, one life and a Lesereise."""

import json

import pytest

from familienarchiv.base.dates import read_date
from familienarchiv.place.queries.life import life_path
from familienarchiv.place.services.upkeep import keep_up
from tests.factories import make_document, make_fact, make_person, relate
from tests.geschichte.making import make_journey
from tests.geschichte.test_book import download, pages_of
from tests.place.support import place, texts
from tests.support import count_queries, html
from timeline.services.events import EventValues, create_event

pytestmark = pytest.mark.django_db


def pins(client, address):
    """By label, the numbers of its stops."""
    data = html(client.get(address)).select_one("main script[type='application/json']")
    return {pin[0]: pin[5] for pin in json.loads(data.text)["pins"]} if data else {}


@pytest.fixture
def karl():
    karl = make_person("Karl Berg", "14.3.1889", "1961", birth_place="Lüneburg", death_place="Lueneburg")
    relate(karl, "SPOUSE_OF", make_person("Anna Berg"), since="1919", notes="Ort der Heirat: Lüneburg")
    make_fact(karl, "RESI", date="1921–1958", place="Lüneburg")
    make_fact(karl, "BURI", place="Hamburg")
    make_fact(karl, "EDUC", place="Breslau")
    for date, wording in (("1914", "Reims"), ("1916", "Reims"), ("um 1917", "im Felde")):
        make_document("Feldpost", date, [karl], place=wording)
    make_document("Im Graben", "1915", kind="PHOTO", place="Reims").shown_persons.add(karl)
    make_document("An Karl", "1915", receivers=[karl], place="Lüneburg")
    values = EventValues(title="Umzug", date=read_date("1920"), place="Lüneburg", person_ids=(karl.pk,))
    create_event(actor=None, values=values)
    return karl


def test_an_empty_archive_says_what_to_do_and_loads_no_map(as_reader):
    page = as_reader.get("/orte/")
    assert "Noch nennt kein Eintrag" in page.text
    assert "leaflet" not in page.text


def test_the_map_says_what_it_cannot_show(karl, as_reader):
    assert set(pins(as_reader, "/orte/")) == {"Lüneburg", "Reims", "Breslau", "Hamburg"}
    assert texts(as_reader, "/orte/", ".atlas-count") == [
        "4 Orte stehen auf der Karte. Einen Ort kann die Karte nicht zeigen."
        " 4 Punkte hat das Archiv ungeprüft nach dem Namen gesetzt."
    ]
    assert texts(as_reader, "/orte/?fehlend=1", ".place-list li") == ["im Felde 1 Brief"]


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("von=1930&bis=1940", ["Lüneburg"]),
        ("bis=1914", ["Lüneburg", "Reims"]),
        ("von=1916&bis=1916", ["Reims"]),
        ("von=1990&bis=1970", []),
        ("von=neunzehn&q=lun", ["Lüneburg"]),
    ],
)
def test_a_range_of_years(karl, as_reader, query, names):
    assert sorted(pins(as_reader, f"/orte/?{query}")) == names


def test_a_places_page_is_in_order_of_time(karl, as_reader):
    address = place("Lüneburg").get_absolute_url()
    assert texts(as_reader, address, ".entry") == [
        "14. März 1889 Geburt · Karl Berg",
        "1915 An Karl",
        "1919 Heirat · Karl Berg und Anna Berg",
        "1920 Umzug",
        "1921–1958 Wohnort · Karl Berg",
        "1961 Tod · Karl Berg „Lueneburg“",
    ]
    assert texts(as_reader, f"{address}?art=death", ".entry-when") == ["1961"]
    assert texts(as_reader, f"{address}?von=1919&bis=1920&art=x&seite=9", ".entry-when") == ["1919", "1920"]
    assert as_reader.get("/orte/zu/?ort=Lueneburg").url == address
    assert as_reader.get("/orte/zu/?ort=%3F").url == "/orte/"
    assert texts(as_reader, "/suche/?q=lüneb", "#karte h3") == ["Lüneburg"]


def test_a_long_page_goes_on(as_reader):
    for year in range(1900, 1930):
        make_document(date=str(year), place="Kiel")
        make_person(birth=f"2.1.{year}", birth_place="Kiel")
    dates = texts(as_reader, f"{place('Kiel').get_absolute_url()}?seite=2", ".entry-when")
    assert (len(dates), dates[0], dates[-1]) == (10, "1925", "2. Januar 1929")


def test_a_life_is_numbered_as_far_as_its_order_is_known(karl, as_reader):
    address = f"/personen/{karl.pk}/orte/"
    assert html(as_reader.get(karl.get_absolute_url())).select_one(f"[hx-get='{address}']")
    assert texts(as_reader, address, ".stops li") == [
        "1 Lüneburg Geburt, 14. März 1889",
        "2 Reims 2 Briefe, 1914 – 1916 1 Foto, 1915",
        "3 im Felde 1 Brief, ca. 1917 nicht auf der Karte",
        "4 Lüneburg Heirat, 1919 Umzug, 1920 Wohnort, 1921–1958 Tod, 1961",
        "5 Hamburg Begräbnis",
        "– Breslau Ausbildung ohne Datum",
    ]
    assert pins(as_reader, address) == {"Lüneburg": [1, 4], "Reims": [2], "Hamburg": [5], "Breslau": []}


def test_a_life_without_places_brings_no_map(as_reader):
    response = as_reader.get(f"/personen/{make_person().pk}/orte/", headers={"HX-Request": "true"})
    assert response.text.strip() == ""


def test_a_travellers_letters_count_each_place_once():
    karl = make_person("Karl Berg", "1860", "1931", birth_place="Wien", death_place="Wien")
    for year in range(1890, 1930):
        make_document(date=str(year), senders=[karl], place=("Wien", "Berlin", "Paris")[year % 3])
    assert [stop.place.name for stop in life_path(karl.pk).stops] == ["Wien", "Berlin", "Paris", "Wien"]


def test_a_lesereise_and_its_book_have_the_map(curator, as_reader):
    wordings = ("Breslau", "Geheimdorf", "im Felde", "", "Reims", "Breslau")
    letters = [make_document(place=wording) for wording in wordings]
    letters[1].visibility = "CURATORS"
    letters[1].save()
    journey = make_journey(curator, *letters)
    assert pins(as_reader, journey.get_absolute_url()) == {"Breslau": [1, 5], "Reims": [4]}
    pages = pages_of(download(as_reader, journey))
    [page] = [page for page in pages if page.startswith("Woher die Briefe kamen")]
    assert "Breslau 1, 5 · im Felde* 2 · Reims 4" in page
    assert "Einen Ort kann die Karte nicht zeigen." in page
    assert "Geheimdorf" not in " ".join(pages)


def test_query_counts_do_not_grow(karl, as_reader, as_curator):
    addresses = ("/orte/", place("Lüneburg").get_absolute_url(), f"/personen/{karl.pk}/orte/")

    def counts():
        keep_up()
        found = [count_queries(lambda address=address: as_reader.get(address)) for address in addresses]
        return [*found, count_queries(lambda: as_curator.get("/orte/namen/?q=l"))]

    counts()
    few = counts()
    for number in range(12):
        make_person(birth_place="Lüneburg", death_place=f"Lager {number}")
        make_fact(karl, "RESI", date=str(1930 + number), place=f"Lindenweg {number}")
    assert counts() == few
