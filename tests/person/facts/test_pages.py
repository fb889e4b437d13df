"""The Lebensdaten on a person's page, their forms, and the pages of sources."""

import pytest

from person.models import Citation, Fact, Source
from person.services.sources import source_of_document
from tests.factories import cite, make_document, make_fact, make_person, make_source, relate
from tests.support import count_queries, form_data, html, text_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def anna():
    return make_person("Anna Berg", "14.3.1901", "2.5.1980", birth_place="Celle")


@pytest.fixture
def marriage(anna):
    return relate(anna, "SPOUSE_OF", make_person("Karl Berg"), since="3.5.1920")


def at(person, path=""):
    return f"/personen/{person.pk}/{path}"


def titles(client, person):
    return [text_of(title) for title in html(client.get(at(person))).select("#life .entry-title")]


def send(client, address, **typed):
    """What the form says is wrong; nothing once it has saved."""
    response = client.post(address, form_data(html(client.get(address)).select_one("main form")) | typed)
    if response.status_code == 302:
        return ""
    return text_of(html(response).select_one("[role=alert]"))


def test_a_life_is_told_in_its_order(as_reader, anna, marriage):
    make_fact(anna, "BURI", date="1980")
    make_fact(anna, "EVEN", name="Gedenktafel", date="1999")
    make_fact(anna, "RELI", "evangelisch")
    make_fact(anna, "OCCU", "<b>Hebamme</b>", "1925–1960")
    make_fact(marriage, "ENGA", date="1919")
    make_fact(anna, "CHR", date="1901")
    assert titles(as_reader, anna) == [
        *("Geburt", "Taufe", "Verlobung mit Karl Berg", "Heirat mit Karl Berg", "Beruf: <b>Hebamme</b>"),
        *("Religion: evangelisch", "Tod", "Begräbnis", "Gedenktafel"),
    ]
    page = html(as_reader.get(at(anna)))
    assert text_of(page.select_one(".callings")) == "<b>Hebamme</b>"
    assert text_of(page.main).count("Celle") == 1
    assert not page.select("#life .tool, #life .actions")


def test_a_wedding_has_the_place_that_an_import_noted(as_reader, anna):
    notes = "Ort der Heirat: , Husum,, Schleswig\nIm Regen"
    make_fact(relate(anna, "SPOUSE_OF", make_person(), since="1920", notes=notes), "ENGA")
    page = html(as_reader.get(at(anna)))
    assert text_of(page.select_one("#life .MARRIAGE .entry-notes")) == "Husum, Schleswig"
    assert "Ort der Heirat: Husum, Schleswig Im Regen" in text_of(page.select_one("#family"))


def test_without_facts_the_page_repeats_nothing(as_reader, anna, marriage):
    page = html(as_reader.get(at(anna)))
    assert not page.select("#life")
    assert "in Celle" in text_of(page.select_one("#vitals"))


def test_every_citation_shows_and_a_document_is_one_click_away(as_reader, anna, marriage):
    letter, book = make_document("Trauschein"), make_source()
    cite(marriage, source_of_document(actor=None, document_id=letter.pk), "MARR")
    for subject, about in [(anna, ""), (anna, "NAME"), (anna, "BIRT"), (marriage, ""), (marriage, "DIV")]:
        cite(subject, book, about)
    cite(relate(make_person("Paul Pate"), "GODPARENT_OF", anna), book)
    life = html(as_reader.get(at(anna))).select_one("#life")
    assert len(life.select(".citations > li")) == 7
    assert life.select_one(".MARRIAGE .citations a")["href"] == letter.get_absolute_url()
    rests_on_it = html(as_reader.get(letter.get_absolute_url())).select_one("#claims li")
    assert text_of(rests_on_it) == "Anna Berg & Karl Berg: Heirat"


def test_many_citations_fold_away_and_none_is_lost(as_reader, anna):
    book = make_source()
    for page in range(5):
        cite(anna, book, "BIRT", page=f"S. {page}")
    birth = html(as_reader.get(at(anna))).select_one("#life .BIRTH")
    assert [text_of(row)[-1] for row in birth.select(".citations > li")] == list("01234")
    assert text_of(birth.summary) == "3 weitere Belege"


def test_deleting_a_document_says_that_its_citations_go(as_curator, anna):
    letter = make_document()
    cite(anna, source_of_document(actor=None, document_id=letter.pk))
    assert "ein Beleg" in text_of(html(as_curator.get(f"{letter.get_absolute_url()}loeschen/")).main)


def test_a_fact_is_added_changed_and_removed_without_script(as_curator, anna):
    assert not send(as_curator, at(anna, "lebensdaten/neu/"), type="OCCU", value=" Magd ", date="um 1916")
    address = at(anna, f"lebensdaten/{Fact.objects.get().pk}/")
    assert not send(as_curator, address, place="Husum", visibility="CURATORS")
    fact = Fact.objects.get()
    assert (fact.value, fact.date.label, fact.place, fact.restricted) == ("Magd", "ca. 1916", "Husum", True)
    assert not send(as_curator, f"{address}entfernen/")
    assert not Fact.objects.exists()


def test_an_engagement_finds_its_couple(as_curator, anna):
    address = at(anna, "lebensdaten/neu/")
    assert "zuerst unter „Familie“" in send(as_curator, address, type="ENGA")
    first = relate(anna, "SPOUSE_OF", make_person("Karl Berg"))
    assert not send(as_curator, address, type="ENGA", relationship_id=first.pk)
    second = relate(make_person("Fritz Tal"), "OTHER", anna)
    assert "mit wem" in send(as_curator, address, type="ENGA")
    assert not send(as_curator, address, type="ENGA", relationship_id=second.pk)
    assert {fact.relationship for fact in Fact.objects.all()} == {first, second}


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"value": "Magd"}, "worum es geht"),
        ({"type": "EVEN", "value": "Kur"}, "einen Namen"),
        ({"type": "RESI", "date": "31.2.1900"}, "Februar"),
        ({"type": "RESI", "place": "x" * 501}, "500"),
    ],
)
def test_a_refused_fact_says_why(as_curator, anna, typed, words):
    assert words in send(as_curator, at(anna, "lebensdaten/neu/"), **typed)


@pytest.mark.parametrize("tag", ["BAPM", "FACT", "CHR"])
def test_an_untouched_form_keeps_a_type_that_only_files_bring(as_curator, anna, tag):
    fact = make_fact(anna, tag, "zwei\nZeilen", "zwischen 1901 und 1903", name="Nottaufe")
    before = Fact.objects.values().get()
    assert not send(as_curator, at(anna, f"lebensdaten/{fact.pk}/"))
    assert Fact.objects.values().get() == before


def test_the_fact_of_another_person_is_not_found(as_curator, anna):
    fact = make_fact(make_person())
    citation = cite(fact, make_source())
    for path in (f"lebensdaten/{fact.pk}/", f"belege/{citation.pk}/"):
        assert as_curator.post(at(anna, f"{path}entfernen/")).status_code == 404


def test_a_source_is_named_once_or_picked(as_curator, anna):
    address, letter = at(anna, f"belege/neu/?zu=person-{anna.pk}-DEAT"), make_document("Todesanzeige")
    assert "Bitte wähle" in send(as_curator, address, page="S. 1")
    assert "entweder" in send(as_curator, address, source_id=letter.pk, title="Sterbebuch")
    assert "5000" in send(as_curator, address, title="Sterbebuch", page="x" * 5001).replace(".", "")
    assert not Source.objects.exists()
    assert not send(as_curator, address, source_id_q="Sterbebuch", page="S. 1")
    assert "wähle unten" in send(as_curator, address, source_id_q="Sterb")
    assert not send(as_curator, address, source_id_q="Sterb", title="Sterbebuch", page="S. 2")
    assert not send(as_curator, address, source_id_q="Todesanzeige")
    assert sorted(map(str, Source.objects.all())) == ["Sterbebuch", "Todesanzeige"]
    assert [citation.about for citation in anna.citations.all()] == ["DEAT"] * 3


def test_a_citation_is_changed_and_removed(as_curator, anna):
    address = at(anna, f"belege/{cite(anna, make_source(), 'BIRT', page='S. 1').pk}/")
    assert not send(as_curator, address, quotation="eine Tochter")
    assert not send(as_curator, address, title="Taufbuch")
    citation = Citation.objects.get()
    assert (str(citation), citation.quotation, citation.about) == ("Taufbuch, S. 1", "eine Tochter", "BIRT")
    assert not send(as_curator, f"{address}entfernen/")
    assert (Citation.objects.count(), Source.objects.count()) == (0, 2)


def test_a_source_lists_what_rests_on_it_by_name(as_reader, anna, marriage):
    book = make_source()
    cite(make_fact(make_person("Zita Zander"), "OCCU", "Magd", "1900"), book, page="S. 9")
    cite(make_fact(anna, "RELI", visibility="CURATORS"), book)
    cite(marriage, book, "MARR", quotation="getraut")
    rows = html(as_reader.get(book.get_absolute_url())).select(".claims > li")
    assert [text_of(row) for row in rows] == [
        "Anna Berg und Karl Berg Heirat getraut",
        "Zita Zander Beruf: Magd, 1900 · S. 9",
    ]
    path, anchor = rows[0].select_one("div a")["href"].split("#")
    assert html(as_reader.get(path)).find(id=anchor)


def test_sources_are_paged_by_title_and_searched(as_curator):
    for title in ("Zunftbuch", "Ärztebuch", *(f"Kirchenbuch {number}" for number in range(50))):
        make_source(title)

    def listed(**query):
        return [text_of(link) for link in html(as_curator.get("/quellen/", query)).select(".source-list a")]

    assert (listed()[0], len(listed()), listed(seite=2)[-1]) == ("Ärztebuch", 50, "Zunftbuch")
    assert listed(q="zunft") == ["Zunftbuch"]


def test_a_source_is_entered_changed_and_deleted(as_curator):
    assert "einen Titel" in send(as_curator, "/quellen/neu/", author="Mimi")
    assert not send(as_curator, "/quellen/neu/", title="Erinnerungen", author="Mimi")
    address = Source.objects.get().get_absolute_url()
    assert not send(as_curator, f"{address}bearbeiten/", repository="Dachboden")
    assert Source.objects.values_list("author", "repository").get() == ("Mimi", "Dachboden")
    assert not send(as_curator, f"{address}loeschen/")
    assert not Source.objects.exists()


def test_pictures_stand_on_the_page_of_whom_they_show(as_reader, anna):
    photo = make_document("Am Strand", kind="PHOTO")
    photo.shown_persons.add(anna)
    assert text_of(html(as_reader.get(at(anna))).select_one("#pictures a")) == "Am Strand"
    shown = html(as_reader.get(photo.get_absolute_url())).select_one(".shown-persons")
    assert text_of(shown) == "Zu sehen: Anna Berg"


@pytest.mark.parametrize(
    "address",
    ["/personen/{0}/", "/zeitstrahl/?person={0}", "/zeitstrahl/?art=FACT", "/quellen/", "/quellen/{1}/"],
)
def test_queries_do_not_grow(as_curator, anna, address):
    book = make_source()

    def queries_after_adding(count):
        for _ in range(count):
            couple = relate(anna, "SPOUSE_OF", make_person(), since="1920")
            for subject in (couple, make_fact(couple, "ENGA", date="1919"), make_fact(anna, date="1930")):
                cite(subject, book)
                cite(subject, source_of_document(actor=None, document_id=make_document().pk))
        return count_queries(lambda: as_curator.get(address.format(anna.pk, book.pk)))

    assert queries_after_adding(1) == queries_after_adding(3)
