"""Habits of particular programs, each in a few lines as they write them."""

import pytest

from person.models import Person, Relationship
from tests.factories import make_person, relate
from tests.person.gedcom.files import (
    changed,
    contents,
    edges,
    empty_archive,
    exported,
    facts,
    gedcom,
    load,
    named,
    said,
)

pytestmark = pytest.mark.django_db

COUPLE = "0 @I1@ INDI | 1 NAME Paul | 0 @I2@ INDI | 1 NAME Erna | 0 @F1@ FAM | 1 HUSB @I1@ | 1 WIFE @I2@"


@pytest.mark.parametrize(
    ("lines", "name", "more"),
    [
        ("John /Smith/ | 1 TITL Jr.", "John Smith Jr.", ""),
        ("John /Smith/ Jr. | 1 TITL Jr.", "John Smith Jr.", ""),
        ("Otto /Berg/ | 1 TITL Dr. rer. nat.", "Dr. rer. nat. Otto Berg", ""),
        ("Olga /Romanov/ | 1 TITL Grand Duchess", "Grand Duchess Olga Romanov", ""),
        ("Otto /Berg/ | 1 TITL Earl Rivers", "Otto Berg", "TITL Earl Rivers"),
        ("Otto /Berg/ | 1 TITL Bauer", "Otto Berg", "TITL Bauer"),
        ("@P.N. /Berg/", "Berg", ""),
        ("Eva Maria* /@N.N./ | 2 GIVN Eva Maria*", "Eva Maria", "Rufname: Maria"),
        ("José /García/ y /López/ | 2 SURN García,López", "José García y López", ""),
        ("Otto /Berg/ | 1 EVEN | 2 TYPE Vermisst", "Otto Berg", "EVEN Vermisst"),
    ],
)
def test_names_and_titles(lines, name, more):
    load(f"0 @I1@ INDI | 1 NAME {lines}")
    person = Person.objects.get()
    assert (person.display_name, "".join([person.notes, *facts()])) == (name, more)
    before, export = contents(), exported()
    empty_archive()
    load(export)
    assert contents() == before


@pytest.mark.parametrize(
    ("lines", "kept"),
    [
        ("1 MARR | 2 TYPE unmarried | 2 DATE 1930", "Zusammenleben: 1930"),
        ("1 MARR | 2 TYPE partners", ""),
        ("1 EVEN | 2 TYPE MYHERITAGE:REL_PARTNERS", ""),
        ("1 _MSTAT Friends", "Stand: Friends"),
        ("1 _NMR | 2 DATE 1999 | 2 NOTE lebten in Ulm", "Zusammenleben: 1999\n– Notiz: lebten in Ulm"),
    ],
)
def test_an_unmarried_couple_gets_no_wedding(lines, kept):
    load(f"{COUPLE} | {lines}")
    edge = Relationship.objects.get()
    assert (edge.relation_type, edge.since.known) == ("OTHER", False)
    assert edge.notes.startswith(f"Paar, nicht verheiratet\n{kept}".strip())


def test_parents_whom_the_file_rules_out_or_doubts():
    records = f"""{COUPLE} | 1 CHIL @I3@
        0 @I3@ INDI | 1 NAME Ute | 1 FAMC @F1@ | 2 STAT disproven
        0 @I4@ INDI | 1 NAME Udo | 1 FAMC @F1@ | 2 STAT challenged"""
    report = said(load(records))
    assert edges() == ["Erna PARENT_OF Udo", "Paul PARENT_OF Udo", "Paul SPOUSE_OF Erna"]
    assert named("Ute").notes == "Abstammung widerlegt: Paul, Erna"
    assert "nicht die Eltern" in report
    assert "zweifelt" in report
    assert changed(load(records)) == ({}, {})


def test_myheritage_writes_notes_as_html():
    records = """0 @I1@ INDI | 1 NAME Erna | 1 NOTE <p>Sie war &quot;streng&quot;.</p><p>Und lieb.</p>
        1 OBJE | 2 FILE a.jpg | 2 _FILESIZE 1234 | 2 _PHOTO_RIN MH:P1"""
    load(gedcom(records, head="1 SOUR MYHERITAGE | 1 CHAR UTF-8").encode())
    assert named("Erna").notes == 'Sie war "streng".\nUnd lieb.'


@pytest.mark.parametrize("version", ["5.5.1", "7"])
def test_a_wedding_keeps_its_id_and_the_order_of_its_names_through_an_export(version):
    edge = relate(make_person(sex="F"), "SPOUSE_OF", make_person(sex="M"))
    export = exported(version=version)
    empty_archive()
    load(export)
    assert Relationship.objects.values_list("pk", "person").get() == (edge.pk, edge.person_id)


def test_two_families_with_one_uid_are_two_couples():
    uid = "1 _UID 0123456789abcdef0123456789abcdef"
    load(f"{COUPLE} | {uid} | 0 @I3@ INDI | 1 NAME Ida | 0 @F2@ FAM | 1 HUSB @I1@ | 1 WIFE @I3@ | {uid}")
    assert edges() == ["Paul SPOUSE_OF Erna", "Paul SPOUSE_OF Ida"]
