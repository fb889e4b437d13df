"""Facts, sources and citations come in as records, and a second import respects what people did with them."""

from dataclasses import replace

import pytest

from familienarchiv.account.models import Change
from familienarchiv.base.dates import read_date
from familienarchiv.site.chronik.imports import undo_import
from familienarchiv.site.erasing.service import erase
from person import fact_types
from person.gedcom.tags import COUPLE_FACTS, PERSON_FACTS
from person.models import CarriedLines, Citation, Fact, Person, PersonSource, Relationship, Source
from person.order import in_birth_order
from person.services.facts import FactValues, create_fact, delete_fact, update_fact
from person.services.merge import merge_persons
from person.services.persons import PersonValues, delete_person, update_person
from person.services.sources import delete_source
from tests.factories import make_person, relate
from tests.person.gedcom.files import (
    changed,
    empty_archive,
    exported,
    facts,
    load,
    modern,
    named,
    said,
    statements,
)

pytestmark = pytest.mark.django_db

TREE = """
    0 @I1@ INDI | 1 NAME Otto /Berg/ | 2 SOUR @S1@ | 1 BIRT | 2 DATE 1850 | 2 SOUR @S1@ | 3 PAGE S. 4
      1 CHR | 2 DATE 9 MAR 1850 | 2 PLAC Husum | 2 SOUR @S1@ | 3 PAGE S. 5 | 3 DATA | 4 TEXT getauft Otto
      1 OCCU Tischler | 2 DATE FROM 1870 TO 1900 | 2 AGNC Werft | 2 NOTE gern
      1 SOUR Tante Erna | 1 _HOBBY Angeln
    0 @I2@ INDI | 1 NAME Ida /Tal/ | 1 BURI | 2 DATE 1920
    0 @F1@ FAM | 1 HUSB @I1@ | 1 WIFE @I2@ | 1 ENGA | 2 DATE 1874 | 2 PLAC Tondern
      1 MARR | 2 DATE 1875 | 2 SOUR @S1@
    0 @S1@ SOUR | 1 TITL Kirchenbuch Husum | 1 AUTH Pastor | 1 TEXT Taufen | 1 REPO @R1@ | 2 CALN KB 7
    0 @R1@ REPO | 1 NAME Kreisarchiv | 1 ADDR Schloss
"""
COUPLE = "0 @I1@ INDI | 1 NAME Paul | 0 @I2@ INDI | 1 NAME Erna | 0 @F1@ FAM | 1 HUSB @I1@ | 1 WIFE @I2@"


def citations():
    found = Citation.objects.all()
    return sorted((one.fact.type if one.fact else one.about, str(one), one.quotation) for one in found)


def change_fact(kind, **changes):
    fact = Fact.objects.get(type=kind)
    update_fact(actor=None, fact_id=fact.pk, values=replace(FactValues.of(fact), **changes))


def test_facts_sources_and_citations_become_records():
    report = load(TREE)
    assert changed(report)[0] == {"persons": 2, "relationships": 1, "facts": 4, "sources": 2, "citations": 5}
    otto, ida = named("Otto"), named("Ida")
    assert facts(person=otto) == ["CHR 9. März 1850 Husum", "OCCU Tischler 1870–1900"]
    assert facts(person=None) == ["ENGA 1874 Tondern"]
    assert (otto.notes, Fact.objects.get(type="OCCU").note) == ("HOBBY: Angeln", "Stelle: Werft\n\ngern")
    assert (otto.baptism.label, ida.burial.label, ida.known_dead) == ("9. März 1850", "1920", True)
    book = Source.objects.get(author="Pastor")
    assert (book.text, book.repository, book.call_number) == ("Taufen", "Kreisarchiv", "KB 7")
    assert citations() == [
        ("", "Tante Erna", ""),
        ("BIRT", "Kirchenbuch Husum, S. 4", ""),
        ("CHR", "Kirchenbuch Husum, S. 5", "getauft Otto"),
        ("MARR", "Kirchenbuch Husum", ""),
        ("NAME", "Kirchenbuch Husum", ""),
    ]


def test_imported_facts_are_found(as_reader):
    load(TREE)
    assert "Otto" in as_reader.get("/suche/?q=Tischler").text


@pytest.mark.parametrize("version", ["5.5.1", "7"])
def test_what_was_entered_by_hand_leaves_and_returns(version):
    load(TREE)
    ida = named("Ida")
    for values in (
        FactValues(
            type="_FLIGHT", date=read_date("Winter 1944/45"), place="Tilsit", note="@ mit\nden Kindern"
        ),
        FactValues(type="EVEN", name="Walz", value="Süden", visibility="CURATORS"),
        FactValues(type="_MILT", value="Marine"),
        FactValues(type="CONF"),
    ):
        create_fact(actor=None, person_id=ida.pk, values=values)
    lovers = relate(ida, "OTHER", make_person("Kai Lenz"), "1901")
    create_fact(actor=None, relationship_id=lovers.pk, values=FactValues(type="RESI", place="Kiel"))

    def everything():
        return sorted(map(repr, map(FactValues.of, Fact.objects.all()))), citations()

    before, data = everything(), exported(version=version)
    assert changed(load(data)) == ({}, {})
    empty_archive()
    load(data)
    assert everything() == before
    assert Relationship.objects.get(relation_type="OTHER").since.label == "1901"
    assert named("Ida").notes_visibility == "FAMILY"


def test_a_corrected_file_updates_what_nobody_edited():
    load(TREE)
    assert changed(load(TREE)) == ({}, {})
    change_fact("OCCU", value="Schiffszimmerer")
    newer = (
        TREE.replace("Tischler", "Schreiner").replace("PLAC Husum", "PLAC Mildstedt").replace("S. 5", "S. 6")
    )
    report = load(newer.replace("@S1@", "@S8@").replace("KB 7", "KB 8"))
    assert changed(report) == ({}, {"facts": 1, "citations": 1, "sources": 1})
    assert facts(person=named("Otto")) == ["CHR 9. März 1850 Mildstedt", "OCCU Schiffszimmerer 1870–1900"]
    assert "Im Archiv bleibt „Schiffszimmerer“ stehen; die Datei sagt „Schreiner“" in said(report)


def test_what_was_deleted_stays_away_and_what_the_file_dropped_stays():
    load(TREE)
    delete_fact(actor=None, fact_id=Fact.objects.get(type="CHR").pk)
    delete_source(actor=None, source_id=Source.objects.get(title="Tante Erna").pk)
    report = load(TREE.replace("| 1 BURI | 2 DATE 1920", ""))
    assert changed(report) == ({}, {})
    assert "„Begräbnis: 1920“ steht nicht mehr in der Datei" in said(report)
    assert sorted(fact.split()[0] for fact in facts()) == ["BURI", "ENGA", "OCCU"]


def test_what_somebody_entered_first_is_not_doubled():
    bare = "0 @I1@ INDI | 1 NAME Otto /Berg/"
    load(bare)
    for values in (FactValues(type="CHR", place="Husum"), FactValues(type="OCCU", value="Soldat")):
        create_fact(actor=None, person_id=named("Otto").pk, values=values)
    load(f"{bare} | 1 CHR | 2 DATE 1850 | 1 OCCU Tischler")
    assert facts() == ["CHR 1850 Husum", "OCCU Soldat", "OCCU Tischler"]
    assert named("Otto").baptism.label == "1850"


def test_two_persons_who_were_merged_bring_no_doubles():
    twice = """0 @A@ INDI | 1 NAME Otto /Berg/ | 1 OCCU Maler
        0 @B@ INDI | 1 NAME Ott /Berg/ | 1 OCCU Maler | 1 RELI ev."""
    load(twice)
    merge_persons(actor=None, person_id=named("Otto").pk, other_id=named("Ott").pk)
    assert changed(load(twice)) == ({}, {})
    assert facts() == ["OCCU Maler", "RELI ev."]


def test_taking_an_import_back_removes_its_records_but_those_of_who_stays(curator):
    def take_back():
        undo_import(actor=curator, change_id=Change.objects.filter(action="IMPORTED").latest("created_at").pk)

    load(TREE)
    take_back()
    assert not any(model.objects.exists() for model in (Fact, Citation, Source, CarriedLines, PersonSource))
    load(TREE)
    otto = named("Otto")
    update_person(actor=curator, person_id=otto.pk, values=replace(PersonValues.of(otto), title="Dr."))
    take_back()
    assert (Person.objects.count(), len(facts()), len(citations())) == (1, 2, 4)
    assert b"_HOBBY" in exported()
    load(TREE)
    assert (len(facts()), len(citations()), Source.objects.count()) == (4, 5, 2)


def test_facts_that_a_withdrawn_import_added_can_come_again(curator):
    load(COUPLE)
    newer = COUPLE.replace("Paul", "Paul | 1 OCCU Maler | 2 SOUR Brief")
    load(newer)
    undo_import(actor=curator, change_id=Change.objects.filter(action="IMPORTED").latest("created_at").pk)
    assert facts() == []
    assert changed(load(newer))[0] == {"facts": 1, "citations": 1, "sources": 1}


@pytest.mark.parametrize("name", ["Otto", "Ida"])
def test_erasing_a_person_leaves_nothing_of_their_facts(admin, name):
    load(TREE)
    person = named(name)
    delete_person(actor=admin, person_id=person.pk)
    erase(actor=admin, record_id=person.pk)
    assert "Tondern" not in str(list(PersonSource.objects.values_list("values"))) + exported().decode()


def test_a_marked_fact_or_source_is_restricted_by_itself():
    marked = TREE.replace("2 AGNC Werft", "2 RESN privacy").replace(
        "PLAC Tondern", "PLAC Tondern | 2 RESN privacy"
    )
    report = load(marked.replace("1 AUTH Pastor", "1 RESN confidential"))
    for _time in range(2):
        assert sorted(fact.split()[0] for fact in facts(visibility="CURATORS")) == ["ENGA", "OCCU"]
        assert Source.objects.get(visibility="CURATORS").title == "Kirchenbuch Husum"
        assert (named("Otto").notes_visibility, Relationship.objects.get().restricted) == ("FAMILY", False)
        data = exported()
        empty_archive()
        load(data)
    assert "Die Datei nennt „Beruf“ vertraulich" in said(report)


def test_a_line_too_long_for_a_fact_stays_in_the_notes():
    load(f"0 @I1@ INDI | 1 NAME Otto | 1 DSCR {'groß ' * 2000}")
    assert (facts(), named("Otto").notes.count("groß")) == ([], 2000)


def test_no_wedding_leaves_that_nobody_claimed():
    load(COUPLE)
    assert b"MARR" not in exported()
    load(f"{COUPLE} | 1 MARR Y")
    relate(make_person("Kai Lenz"), "SPOUSE_OF", make_person("Eva Lenz"))
    assert statements(exported())["FAM.MARR Y"] == 2


def test_an_annulment_ends_the_marriage():
    load(f"{COUPLE} | 1 MARR | 2 DATE 1900 | 1 ANUL | 2 DATE 1902")
    assert Relationship.objects.get().until.label == "1902"
    written = statements(exported())
    assert (written["FAM.ANUL.DATE 1902"], written["FAM.DIV"]) == (1, 0)


@pytest.mark.parametrize("pedigree", ["SEALING", "OTHER"])
def test_a_descent_of_another_kind_is_not_by_birth(pedigree):
    load(modern(f"{COUPLE} | 1 CHIL @I3@ | 0 @I3@ INDI | 1 NAME Kim | 1 FAMC @F1@ | 2 PEDI {pedigree}"))
    assert set(named("Kim").incoming.values_list("parent_kind", flat=True)) == {"OTHER"}
    assert statements(exported(version="7"))[f"INDI.FAMC.PEDI {pedigree}"] == 1


def test_children_keep_the_order_of_the_file():
    names = ["Zita", "Anna", "Mia"]
    lines = "".join(f" | 1 CHIL @{name}@" for name in names)
    load(COUPLE + lines + "".join(f" | 0 @{name}@ INDI | 1 NAME {name} /Kind/" for name in sorted(names)))
    for _time in range(2):
        assert [one.first_name for one in in_birth_order(Person.objects.filter(last_name="Kind"))] == names
        data = exported()
        empty_archive()
        load(data)


@pytest.mark.parametrize(
    ("lines", "deceased", "stillborn"),
    [
        ("1 DEAT Y", True, False),
        ("1 DEAT | 2 AGE STILLBORN", False, True),
        ("1 BIRT | 2 AGE Stillborn", False, True),
    ],
)
def test_the_dead_without_a_date(lines, deceased, stillborn):
    load(f"0 @I1@ INDI | 1 NAME Otto | {lines}")
    assert (named("Otto").deceased, named("Otto").stillborn) == (deceased, stillborn)
    assert (b"DEAT" in exported()) == ("DEAT" in lines)


def test_bef_and_aft_include_their_date_in_version_7():
    load(modern("0 @I1@ INDI | 1 NAME Otto | 1 BIRT | 2 DATE 3 MAR 1850 | 1 DEAT | 2 DATE BEF 1850"))
    assert named("Otto").death.latest.isoformat() == "1850-12-31"
    make_person("Ida Tal", "nach 1850", "vor 1900")
    written = statements(exported(version="7"))
    assert written["INDI.DEAT.DATE BEF 1850"] == written["INDI.DEAT.DATE BEF 1899"] == 1
    assert written["INDI.BIRT.DATE AFT 1851"] == 1


def test_every_kind_of_fact_is_read():
    assert (set(fact_types.OF_PERSONS), set(fact_types.OF_COUPLES)) == (PERSON_FACTS, COUPLE_FACTS)
