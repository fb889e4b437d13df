"""Facts from the columns of a list of persons."""

import io
from dataclasses import replace

import pytest

from familienarchiv.account.models import Change
from familienarchiv.base.visibility import as_reader
from familienarchiv.site.chronik.imports import undo_import
from person.models import Fact, Person, PersonSource, Relationship
from person.services.facts import FactValues, delete_fact, update_fact
from person.services.merge import merge_persons
from person.services.persons import PersonValues, update_person
from person.sheets.facts import in_short
from person.sheets.importer import import_persons
from tests.factories import cite, make_fact, make_person, make_source
from tests.imports.sheets import as_csv, as_xlsx, changes, persons_from, sheet, stored_edges, upload, warned
from tests.support import count_queries, html, text_of

pytestmark = pytest.mark.django_db
NOTHING = ({}, {})


def facts(**owner):
    stored = Fact.objects.filter(**owner).order_by("position")
    return [in_short(one.type, {"value": one.value, "date": one.date, "place": one.place}) for one in stored]


def anna(headings, *cells):
    return as_csv([["Name", *headings.split("|")], ["Anna Berg", *cells]])


def edit(fact, **values):
    update_fact(actor=None, fact_id=fact.pk, values=replace(FactValues.of(fact), **values))


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Beruf", "Lehrerin", [("OCCU", "Lehrerin", "", "")]),
        ("Beruf", "Bäuerin, Wirtin", [("OCCU", "Bäuerin, Wirtin", "", "")]),
        ("Beruf", "Magd (1900–1905); seit 1906 Köchin",
         [("OCCU", "Magd", "1900–1905", ""), ("OCCU", "Köchin", "ab 1906", "")]),
        ("Beruf|seit", "Köchin|1906", [("OCCU", "Köchin", "ab 1906", "")]),
        ("Beruf|Ort", "Köchin|Kiel", [("OCCU", "Köchin", "", "Kiel")]),
        ("1. Beruf|2. Beruf", "Magd|Köchin", [("OCCU", "Magd", "", ""), ("OCCU", "Köchin", "", "")]),
        ("Wohnort", "Kiel, Hauptstraße 12 1920", [("RESI", "", "1920", "Kiel, Hauptstraße 12")]),
        ("Wohnort", "2000 Hamburg 13", [("RESI", "", "", "2000 Hamburg 13")]),
        ("Wohnorte", "Kiel 1900, Celle um 1910",
         [("RESI", "", "1900", "Kiel"), ("RESI", "", "ca. 1910", "Celle")]),
        ("Wohnort|Zeitraum", "Kiel; Celle|1900; 1910",
         [("RESI", "", "1900", "Kiel"), ("RESI", "", "1910", "Celle")]),
        ("Taufdatum|Taufort", "4.4.1888|Kiel", [("CHR", "", "4. April 1888", "Kiel")]),
        ("getauft am|in", "4.4.1888|Kiel", [("CHR", "", "4. April 1888", "Kiel")]),
        ("Geburtsort|Taufe|Ort", "Kiel|1888|ebd.", [("CHR", "", "1888", "Kiel")]),
        ("Taufe", "4.4.1888 in Kiel", [("CHR", "", "4. April 1888", "Kiel")]),
        ("Taufe", "evangelisch", [("CHR", "evangelisch", "", "")]),
        ("~|~ Ort|▭", "1888|Kiel|1950", [("CHR", "", "1888", "Kiel"), ("BURI", "", "1950", "")]),
        ("Taufe", "14 April 1888", [("CHR", "", "14. April 1888", "")]),
        ("Taufe", "April 14, 1888", [("CHR", "", "14. April 1888", "")]),
        ("Taufe", "14. III. 1888", [("CHR", "", "14. März 1888", "")]),
        ("Taufe", "14. 3. 1888 (Nottaufe)", [("CHR", "(Nottaufe)", "14. März 1888", "")]),
        ("Flucht", "14 Jan 1945 aus Elbing", [("_FLIGHT", "aus Elbing", "14. Januar 1945", "")]),
        ("Flucht", "Winter 1944/45", [("_FLIGHT", "", "Winter 1944/45", "")]),
        ("Friedhof", "Ohlsdorf", [("BURI", "", "", "Ohlsdorf")]),
        ("Auswanderung", "1923 nach Amerika", [("EMIG", "nach Amerika", "1923", "")]),
        ("ausgewandert|ausgewandert nach", "Mai 1923|Chile", [("EMIG", "nach Chile", "Mai 1923", "")]),
        ("ausgewandert", "x", [("EMIG", "", "", "")]),
        ("Konfession", "ohne", [("RELI", "ohne", "", "")]),
        ("Konf.", "ev.", [("RELI", "ev.", "", "")]),
        ("Konf.", "3.4.1902", [("CONF", "", "3. April 1902", "")]),
        ("Occupation|Burial", "cook|1950", [("OCCU", "cook", "", ""), ("BURI", "", "1950", "")]),
        ("Beruf|Taufe", "-|?", []),
    ],
)  # fmt: skip
def test_what_a_cell_says(headings, cells, expected):
    content = anna(headings, *cells.split("|"))
    assert warned(persons_from(content)) == []
    stored = Fact.objects.order_by("position")
    assert [(one.type, one.value, one.date.label * one.date.known, one.place) for one in stored] == expected
    assert Person.objects.get().notes == ""
    report = persons_from(content)
    assert (changes(report), warned(report)) == (NOTHING, [])


@pytest.mark.parametrize(
    ("headings", "cells", "notes", "expected"),
    [
        ("Taufe|Begräbnis", "nicht getauft|nein", "Taufe: nicht getauft\nBegräbnis: nein", []),
        ("Taufpaten|Beruf des Vaters", "Ida Lind|Bauer", "Taufpaten: Ida Lind\nBeruf des Vaters: Bauer", []),
        ("Vater|Beruf|Mutter", "Karl Berg|Bauer|Ida Berg", "Beruf: Bauer", []),
        ("Beruf|Ehemann|Beruf", "Magd|Karl Berg|Bauer", "Beruf: Bauer", ["Beruf: Magd"]),
        ("Vater|Mutter|Beruf", "Karl Berg|Ida Berg|Magd", "", ["Beruf: Magd"]),
        ("Beruf|Beruf Jahr", "Magd; Köchin|1900", "Beruf, Datum: 1900", ["Beruf: Magd", "Beruf: Köchin"]),
        ("Datum|Ort|Jahr", "1905|Kiel|1906", "Datum: 1905\nOrt: Kiel\nJahr: 1906", []),
        ("Verlobung", "1905", "Verlobung: 1905", []),
        ("Wohnort", "Kiel " * 200 + "Ost", "Wohnort: " + "Kiel " * 200 + "Ost", []),
    ],
)
def test_what_is_not_surely_her_fact_stays_a_note(headings, cells, notes, expected):
    persons_from(anna(headings, *cells.split("|")))
    assert (Person.objects.get(first_name="Anna").notes, facts()) == (notes, expected)


@pytest.mark.parametrize(
    "cell", ["31. Februar 1900", "31. 2. 1900", "am 31. Februar 1900", "4.4.88", "32 Mai 1900"]
)
def test_a_faulty_date_keeps_its_wording_and_is_reported(cell):
    report = persons_from(anna("Taufe", cell))
    assert (Fact.objects.get().date.wording, len(warned(report))) == (cell, 1)


def test_a_baptism_or_burial_is_no_birth_or_death_but_stands_in():
    persons_from(anna("Geboren|Gestorben", "get. 4.4.1888", "begraben am 3.5.1902 in Kiel"))
    person = Person.objects.get()
    assert facts() == ["Taufe: 4. April 1888", "Begräbnis: 3. Mai 1902, Kiel"]
    assert (person.birth.known, person.death.known, person.death_place, person.notes) == (
        False,
        False,
        "",
        "",
    )
    assert (person.baptism.year, person.burial.year, person.known_dead) == (1888, 1902, True)
    persons_from(anna("Geboren|Gestorben", "get. 5.4.1888", ""))
    person = Person.objects.get()
    assert (facts(), person.baptism.label, person.known_dead) == (
        ["Taufe: 5. April 1888"],
        "5. April 1888",
        False,
    )


def test_baptisms_tell_namesakes_apart():
    rows = ["Hans Ott|1.2.1700|", "Hans Ott|3.4.1790|", "Jan Ott|5.6.1730|Hans Ott"]
    persons_from(sheet("\n".join(["Name|Taufe|Vater", *rows])))
    assert Relationship.objects.get().person.baptism.year == 1700
    assert changes(persons_from(sheet("\n".join(["Name|Taufe|Vater", *reversed(rows)])))) == NOTHING


def test_a_later_list_corrects_adds_and_removes_and_an_absent_column_clears_nothing():
    persons_from(anna("Beruf|Wohnort|Taufe|Taufort", "Magd; Köchin", "Kiel", "4.4.1888", "Celle"))
    later = anna("Beruf|Taufe", "Köchin (1910); Wirtin; Bäuerin", "1888")
    planned = persons_from(later, dry_run=True)
    assert [(one.label, one.old, one.new) for one in planned.preview.differences] == [
        ("Beruf, Datum", "Ohne Datum", "1910"),
        ("Beruf", "", "Wirtin"),
        ("Beruf", "", "Bäuerin"),
        ("Beruf", "Magd", ""),
    ]
    assert changes(persons_from(later)) == changes(planned) == ({"facts": 2}, {"facts": 2})
    assert facts() == [
        *("Taufe: 4. April 1888, Celle", "Beruf: Köchin, 1910", "Wohnort: Kiel"),
        *("Beruf: Wirtin", "Beruf: Bäuerin"),
    ]


def test_what_was_edited_deleted_or_cited_stays_so_and_is_named():
    persons_from(anna("Beruf|Wohnort|Konfession", "Magd", "Kiel", "ev."))
    edit(Fact.objects.get(type="OCCU"), value="Magd auf Gut Emkendorf")
    delete_fact(actor=None, fact_id=Fact.objects.get(type="RESI").pk)
    cite(Fact.objects.get(type="RELI"), make_source())
    report = persons_from(anna("Beruf|Wohnort|Konfession", "Köchin", "Kiel", ""))
    assert (changes(report), facts()) == (NOTHING, ["Beruf: Magd auf Gut Emkendorf", "Religion: ev."])
    assert len(warned(report)) == 3
    for word, warning in zip(("„Köchin“", "gelöscht", "ev."), warned(report), strict=True):
        assert word in warning


def test_a_fact_that_the_archive_has_is_completed_and_neither_doubled_nor_removed():
    person = make_person("Anna Berg", "1.4.1888")
    make_fact(person, "BAPM", date="4.4.1888")
    make_fact(person, "OCCU", "Magd")
    persons_from(anna("Taufe|Taufort|Beruf", "1888", "Kiel", "magd"))
    assert facts(person=person) == ["Taufe: 4. April 1888, Kiel", "Beruf: Magd"]
    persons_from(anna("Taufe|Taufort|Beruf", "1888", "Kiel", ""))
    assert len(facts()) == 2


def test_facts_are_known_again_after_a_merge():
    content = sheet("Name|Beruf\nAnna Berg|Magd\nAnni Lind|Köchin")
    persons_from(content)
    one, other = Person.objects.all()
    merge_persons(actor=None, person_id=one.pk, other_id=other.pk)
    assert (changes(persons_from(content)), sorted(facts())) == (NOTHING, ["Beruf: Köchin", "Beruf: Magd"])


def test_an_engagement_is_the_couples_and_told_once():
    content = sheet("Name|Ehepartner|Verlobung\nAnna Berg|Karl Berg|1905\nKarl Berg|Anna Berg|1905 in Kiel")
    persons_from(content)
    assert facts(relationship__isnull=False) == ["Verlobung: 1905, Kiel"]
    assert changes(persons_from(content)) == NOTHING


@pytest.mark.parametrize("by_hand", [False, True])
def test_a_corrected_spouse_takes_the_lists_fact_along_but_nobody_elses(by_hand):
    persons_from(anna("Ehepartner|Verlobung", "Karl Berg", "1905"))
    if by_hand:
        make_fact(Relationship.objects.get(), "MARB", date="1906")
    persons_from(anna("Ehepartner|Verlobung", "Otto Lind", "1905"))
    assert (len(stored_edges()), len(facts())) == ((2, 3) if by_hand else (1, 1))


def test_they_go_with_the_import_and_come_again_with_the_next(curator):
    persons_from(anna("Geboren", "1888"))
    content = anna("Geboren|Beruf|Wohnort|Begräbnis", "1888", "Magd", "Kiel", "1950")
    import_persons(actor=curator, file=io.BytesIO(content.encode()), file_name="liste.csv")
    line = Change.objects.latest("created_at")
    assert Person.objects.get().known_dead
    edit(Fact.objects.get(type="RESI"), note="laut Adressbuch")
    undo_import(actor=curator, change_id=line.pk)
    assert (facts(), Person.objects.get().known_dead) == (["Wohnort: Kiel"], False)
    assert changes(persons_from(content)) == ({"facts": 2}, {})


@pytest.mark.parametrize("visibility", ["FAMILY", "CURATORS"])
def test_notes_of_the_first_release_become_facts_when_read_anew_and_stay_as_private(visibility):
    content = anna("Geboren|Konfession", "1888", "ev.")
    persons_from(content, mapping={"Konfession": "note"})
    source, person = PersonSource.objects.get(source="sheet"), Person.objects.get()
    del source.values["reading"]
    source.save()
    values = replace(PersonValues.of(person), notes_visibility=visibility)
    update_person(actor=None, person_id=person.pk, values=values)

    assert (changes(persons_from(content)), Person.objects.get().notes) == (NOTHING, "Konfession: ev.")
    persons_from(content, reread=True)
    assert (facts(), Person.objects.get().notes) == (["Religion: ev."], "")
    with as_reader():
        assert Fact.objects.exists() == (visibility == "FAMILY")


def test_two_rows_of_headings_and_the_preview(as_curator):
    rows = [
        ["Name", "Beruf", "Taufe", "", "Begräbnis", ""],
        ["", "", "Datum", "Ort", "Datum", "Ort"],
        ["Anna Berg", "<b>Magd</b>", "4.4.1888", "Kiel", 1950, "Celle"],
    ]
    page = html(upload(as_curator, "liste.xlsx", as_xlsx(rows, merged=["C1:D1", "E1:F1"])))
    shown = [text_of(line) for line in page.select(".import-table td:last-child div")]
    assert shown == ["Taufe: 4. April 1888, Kiel", "Beruf: <b>Magd</b>", "Begräbnis: 1950, Celle"]
    assert not Fact.objects.exists()


def test_they_are_searchable_and_stored_in_a_constant_number_of_queries():
    def listing(last_name, count):
        rows = [[f"Anna {last_name}", str(1700 + 20 * number), "Magd"] for number in range(count)]
        return as_csv([["Name", "Taufe", "Beruf"], *rows])

    persons_from(listing("Ott", 1), "a.csv")
    few = count_queries(lambda: persons_from(listing("Berg", 2), "b.csv"))
    assert count_queries(lambda: persons_from(listing("Lind", 12), "c.csv")) == few
    assert Fact.objects.filter(search_vector="magd").count() == 15
