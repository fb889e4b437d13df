"""What has no field comes back in an export: also after edits and merges, and never without the living."""

import io
from dataclasses import replace

import pytest
from ged4py.parser import GedcomReader

from familienarchiv.base.dates import UNKNOWN, read_date
from familienarchiv.base.report import ImportReport
from person.gedcom import carrying
from person.gedcom.lines import read_records
from person.gedcom.marks import is_marked
from person.models import Fact, Relationship, Source
from person.services.facts import FactValues, update_fact
from person.services.merge import merge_persons
from person.services.persons import PersonValues, delete_person, update_person
from person.services.relationships import RelationshipValues, update_relationship
from person.services.sources import SourceValues, update_source
from tests.person.gedcom.files import empty_archive, exported, gedcom, load, lost, modern, named, statements
from tests.support import raises_code

pytestmark = pytest.mark.django_db

TREE = r"""
    0 @I1@ INDI | 1 NAME Otto /von Berg/ | 2 SPFX von | 2 NICK Otti | 2 NOTE so im Pass | 1 SEX M | 1 RIN 17
      1 BIRT | 2 DATE 1850 | 3 TIME 04:30 | 2 PLAC Husum | 3 MAP | 4 LATI N54.48 | 4 LONG E9.05 | 2 NOTE @N1@
      1 DEAT | 2 DATE 1920 | 2 CAUS Typhus | 1 _HOBBY Angeln | 2 _WO Eider | 1 NOTE eins | 1 NOTE zwei
      1 OCCU Tischler | 2 AGNC Werft | 2 SOUR @S1@ | 3 PAGE 4 | 3 QUAY 2
      3 DATA | 4 DATE 1871 | 4 TEXT Geselle
      1 OBJE | 2 FILE C:\Bilder\otto.jpg | 2 FORM jpg | 2 NOTE am Hafen | 1 SOUR Tante Erna | 2 TEXT erzählt
      1 ASSO @I3@ | 2 RELA Lehrling | 2 NOTE fleißig | 1 FAMS @F1@ | 2 NOTE zweite Ehe | 1 FAMS @F2@
    0 @I2@ INDI | 1 NAME Ida /Tal/ | 1 SEX F | 1 DEAT Y | 1 NOTE @N1@ | 1 ALIA @I4@ | 1 FAMS @F1@
    0 @I3@ INDI | 1 NAME Kai /Berg/ | 1 SEX M | 1 ADOP Y | 2 FAMC @F1@
      1 FAMC @F1@ | 2 PEDI adopted | 2 NOTE Findel
    0 @I4@ INDI | 1 NAME Idchen /Tal/ | 1 SEX F | 1 _FARBE blau | 1 RIN 18
    0 @F1@ FAM | 1 HUSB @I1@ | 1 WIFE @I2@ | 1 CHIL @I3@ | 2 _NR 1 | 1 MARR | 2 DATE 1880 | 2 PLAC Kiel
      2 HUSB | 3 AGE 30y | 1 DIV | 2 DATE 1890 | 2 PLAC Plön | 1 NOTE still
    0 @F2@ FAM | 1 HUSB @I1@ | 1 MARR | 2 DATE 1872 | 1 NOTE Frau unbekannt
    0 @S1@ SOUR | 1 ABBR KB | 1 REPO @R1@ | 2 CALN 7 | 3 MEDI book | 1 NOTE @N1@
    0 @S2@ SOUR | 1 TITL Von niemandem genannt
    0 @R1@ REPO | 1 NAME Kreisarchiv | 1 ADDR Schloss
    0 @N1@ NOTE Geteilt | 1 CONT mit a@@b | 0 @N2@ NOTE Lose | 0 @X1@ _LOC | 1 NAME Husum
"""


def edit(name, **changes):
    person = named(name)
    update_person(actor=None, person_id=person.pk, values=replace(PersonValues.of(person), **changes))


def edit_marriage(**changes):
    edge = Relationship.objects.get(relation_type="SPOUSE_OF")
    ends = {"person_id": edge.person_id, "other_id": edge.related_person_id}
    values = replace(RelationshipValues.of(edge), **changes)
    update_relationship(actor=None, relationship_id=edge.pk, values=values, **ends)


def unmarked(data):
    def words(line):
        return "" if is_marked(line) else " ".join([line.tag, line.value, *map(words, line.children)])

    return " ".join(map(words, read_records(data.decode("utf-8-sig"), ImportReport())))


def test_a_file_comes_back_as_it_went_in():
    load(TREE)
    first = exported()
    assert lost(TREE, first) == []
    added = {line.split()[0] for line in statements(first) - statements(gedcom(TREE).encode())}
    assert {tags for tags in added if not tags.endswith(("_UID", "GIVN", "SURN"))} == {"SUBM", "SUBM.NAME"}
    empty_archive()
    load(first)
    assert statements(exported()) == statements(first)


def test_an_edit_changes_only_what_it_touches():
    load(TREE)
    notes = named("Otto").notes.replace("zwei", "zwo")
    edit("Otto", first_name="Otto Karl", birth=read_date("1851"), death_place="Kiel", notes=notes)
    job, book = Fact.objects.get(type="OCCU"), Source.objects.get(title="KB")
    update_fact(actor=None, fact_id=job.pk, values=replace(FactValues.of(job), value="Schreiner"))
    update_source(actor=None, source_id=book.pk, values=replace(SourceValues.of(book), call_number="8"))
    data = exported()
    assert lost(TREE, data) == [
        "INDI.BIRT.DATE 1850",
        "INDI.BIRT.DATE.TIME 04:30",
        "INDI.NAME Otto /von Berg/",
        "INDI.NAME.NICK Otti",
        "INDI.NOTE zwei",
        "INDI.OCCU Tischler",
        "SOUR.REPO.CALN 7",
        "SOUR.REPO.CALN.MEDI book",
    ]
    for line in ("INDI.NOTE zwo", "INDI.NAME Otti //", "SOUR.REPO.CALN 8", "INDI.DEAT.PLAC Kiel"):
        assert statements(data)[line] == 1, line


def test_coordinates_do_not_follow_to_another_place():
    load(TREE)
    edit("Otto", birth_place="Kiel")
    assert b"LATI" not in exported()


def test_a_merge_keeps_the_lines_of_both():
    load(TREE)
    merge_persons(actor=None, person_id=named("Otto").pk, other_id=named("Idchen").pk)
    written = statements(exported())
    assert (written["INDI._FARBE blau"], written["INDI._HOBBY Angeln"], written["INDI.ALIA @"]) == (1, 1, 1)
    assert written["INDI.RIN 17"] + written["INDI.RIN 18"] == 1


@pytest.mark.parametrize("version", ["5.5.1", "7"])
def test_no_pointer_leads_to_somebody_who_was_deleted(version):
    load(TREE)
    for name in ("Idchen", "Otto"):
        delete_person(actor=None, person_id=named(name).pk)
    data = exported(version=version)
    assert b"Angeln" not in data
    empty_archive()
    assert not [warning for warning in load(data).warnings if "ins Leere" in warning.message]


def test_notes_that_a_curator_restricts_leave_with_a_mark():
    load(TREE)
    edit("Otto", notes_visibility="CURATORS")
    data = exported()
    secrets = ("eins", "Angeln", "Typhus", "im Pass", "04:30", "Frau unbekannt")
    assert [(word.encode() in data, word in unmarked(data)) for word in secrets] == [(True, False)] * 6
    assert "LATI" in unmarked(data)
    empty_archive()
    load(data)
    assert (named("Otto").notes_visibility, named("Otto").notes.count("Angeln")) == ("CURATORS", 1)


@pytest.mark.parametrize("version", ["5.5.1", "7"])
def test_nothing_carried_leaves_without_the_living(version):
    load(
        TREE.replace("1 ABBR KB", "1 TITL Lehrlingsrolle").replace("1 DEAT Y", "1 DEAT Y | 1 OCCU bei Idchen")
    )
    text = exported(version=version, without_living=True).decode()
    assert [
        word for word in ("Tischler", "Lehrlingsrolle", "PAGE 4", "Kreisarchiv") if word not in text
    ] == []
    hidden = (
        "Idchen Angeln Typhus Geteilt Lose Werft Geselle erzählt Hafen LATI niemandem Schloss unbekannt Pass"
    )
    assert [word for word in hidden.split() if word in text] == []


def test_version_5_lines_are_spelt_for_version_7():
    load(TREE)
    data = exported(version="7")
    written = statements(data)
    for line in (
        "INDI._RIN 17",
        "INDI.BIRT.SNOTE @",
        "SNOTE Geteilt\nmit a@b",
        "OBJE.FILE file:///C:/Bilder/otto.jpg",
        "OBJE.FILE.FORM image/jpeg",
        "INDI.ASSO.ROLE.PHRASE Lehrling",
        "INDI.FAMC.PEDI ADOPTED",
        "SOUR.TITL Tante Erna",
        "SOUR.REPO.CALN.MEDI BOOK",
    ):
        assert written[line] == 1, line
    declared = {line.split()[2] for line in data.decode().splitlines() if line.startswith("2 TAG ")}
    assert declared == {tag for line in written for tag in line.split()[0].split(".") if tag[0] == "_"}


def test_version_7_lines_are_spelt_for_version_5():
    tree = modern("""
        0 @I1@ INDI | 1 NAME Otto // | 1 SNOTE @N1@ | 1 EXID 5 | 1 NO MARR | 2 DATE TO 1900 | 1 _SKYPE x
          1 BIRT | 2 DATE JULIAN 1 JAN 1700 | 3 TIME 12:00
          1 ASSO @VOID@ | 2 PHRASE Herr Lenz | 2 ROLE FRIEND
        0 @N1@ SNOTE Geteilt
    """).replace(b"1 SOUR AHN", b"1 SCHMA\n2 TAG _SKYPE http://example.org/skype\n1 NOTE Zur Datei")
    load(tree)
    new = exported(version="7")
    assert lost(tree, new) == []
    assert b"2 TAG _SKYPE http://example.org/skype" in new
    assert b"1 NOTE Zur Datei" in new
    written = statements(old := exported())
    for line in (
        "NOTE Geteilt",
        "INDI._EXID 5",
        "INDI._ASSO._PHRASE Herr Lenz",
        "INDI.BIRT.DATE @#DJULIAN@ 1 JAN 1700",
    ):
        assert written[line] == 1, line
    assert b"VOID" not in old
    with GedcomReader(io.BytesIO(old)) as other:
        assert [one.sub_tag_value("NOTE") for one in other.records0("INDI")] == ["Geteilt"]


def test_text_that_a_program_escaped_is_read_the_same_after_an_export():
    tree = gedcom("0 @I1@ INDI | 1 NAME Ida // | 1 NOTE Ida&apos;s<br>Hof", head="1 SOUR MYHERITAGE").encode()
    load(tree)
    data = exported()
    assert lost(tree, data) == []
    empty_archive()
    load(data)
    assert named("Ida").notes == "Ida's\nHof"


def test_a_small_file_cannot_stand_for_endless_copies(monkeypatch):
    monkeypatch.setattr(carrying, "MAX_NOTE_CHARACTERS", 5000)
    persons = " | ".join(f"0 @I{n}@ INDI | 1 NAME A{n} | 1 OBJE @O1@" for n in range(20))
    with raises_code("FILE_TOO_LARGE"):
        load(f"{persons} | 0 @O1@ OBJE | 1 _DATA {'x' * 1000}")


@pytest.mark.parametrize("version", ["5.5.1", "7"])
def test_all_of_a_restricted_marriage_is_marked_though_its_children_are_not(version):
    load(TREE.replace("1 NOTE still", "1 NOTE still | 1 ENGA | 2 PLAC Eutin | 1 _SEPR | 2 PLAC Mölln"))
    edit_marriage(visibility="CURATORS")
    notes = Relationship.objects.get(visibility="CURATORS").notes
    for _time in range(2):
        data = exported(version=version)
        assert [word for word in ("Kiel", "Plön", "still", "Eutin", "Mölln") if word in unmarked(data)] == []
        empty_archive()
        load(data)
        assert Relationship.objects.get(visibility="CURATORS").notes == notes


def test_a_locked_person_whom_a_curator_restricts_has_one_restriction():
    load("0 @I1@ INDI | 1 NAME Otto // | 1 RESN locked")
    assert [line for line in statements(exported()) if "RESN" in line] == ["INDI.RESN locked"]
    edit("Otto", visibility="CURATORS")
    assert [line for line in statements(exported()) if "RESN" in line] == ["INDI.RESN confidential"]


@pytest.mark.parametrize(("new_type", "fact"), [("FRIEND", ""), ("OTHER", " | 1 ENGA Y")])
def test_a_marriage_that_becomes_something_else_keeps_its_notes_and_citations(new_type, fact):
    load(TREE.replace("3 AGE 30y", "3 AGE 30y | 2 SOUR @S2@ | 3 PAGE Nr. 9").replace("still", f"still{fact}"))
    edit_marriage(relation_type=new_type)
    text = exported().decode()
    assert [word for word in ("Kiel", "30y", "Plön", "still", "Nr. 9") if word not in text] == []
    assert text.count("1 MARR") == 1  # That with the unknown wife.


def test_a_citation_does_not_keep_dead_whom_a_curator_brings_back():
    load("0 @I1@ INDI | 1 NAME Otto // | 1 DEAT | 2 DATE 2001 | 2 SOUR Zeitung")
    edit("Otto", death=UNKNOWN)
    written = statements(exported())
    assert (written["INDI.DEAT Y"], written["INDI.SOUR Zeitung"]) == (0, 1)


def test_a_restricted_engagement_makes_no_couple_without_the_living():
    load(TREE.replace("1 NOTE still", "1 ENGA Y | 2 RESN privacy"))
    edit_marriage(relation_type="OTHER")
    assert b"Partners" not in exported(without_living=True)
