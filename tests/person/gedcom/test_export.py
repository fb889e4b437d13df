import io
import re
import zipfile

import pytest
from django.core.management import CommandError, call_command
from ged4py import GedcomReader
from hypothesis import given, settings
from hypothesis import strategies as st

from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.report import ImportReport
from person.gedcom.exporter import export_gedzip
from person.gedcom.lines import read_records
from person.gedcom.writer import Writer
from person.models import Person, RelationType
from person.services.portraits import set_portrait
from tests.factories import make_person, relate
from tests.person.gedcom.files import FAMILY, changed, contents, empty_archive, exported, load, named, picture

pytestmark = pytest.mark.django_db
each_version = pytest.mark.parametrize("version", ["5.5.1", "7"])


def awkward_family():
    notes = "@ Anfang, a@@b\n\n0 @I9@ INDI\n  " + "Grüße 🌳 " * 80 + "Ende"
    mother = make_person("Anna Tal", "Sommer 1880", "Ende März 1950", sex="F", birth_name="Berg", notes=notes)
    father = make_person("Prinz Karl von/zu Tal", "vor 1880", "1940?", title="Prinz", birth_place="@Ulm@")
    stepfather = make_person("Emil Roth", "zwischen 1870 und 1875", sex="M", deceased=True)
    child = make_person("Kim Tal", "Pfingsten 1910", sex="X", other_names="Kimi\nK. / T.")
    firm = Person.objects.create(other_names="Firma Roth", death=ArchiveDate.unreadable("im Krieg (wohl)"))
    one, two, three = (make_person(f"{name} Lenz") for name in ("Ida", "Eva", "Uta"))
    relate(mother, "SPOUSE_OF", father, "um 1905", "1940", notes="Ort der Heirat: Ulm\nSchön war es.")
    relate(stepfather, "SPOUSE_OF", mother, until="1949", notes="Geschieden")
    for parent in (mother, father):
        relate(parent, "PARENT_OF", child)
    relate(stepfather, "PARENT_OF", child, "1942", parent_kind="STEP", notes="ab dem Umzug")
    relate(one, "PARENT_OF", firm, parent_kind="ADOPTION")
    relate(stepfather, "PARENT_OF", firm, parent_kind="ADOPTION")
    relate(one, "SIBLING_OF", two, notes="Zwillinge")
    relate(three, "SIBLING_OF", child)
    relate(three, "SIBLING_OF", father)
    for relation_type in RelationType.values[3:]:
        relate(firm, relation_type, two, "1914–1918", "nach 1920", notes=f"{relation_type}\nzwei Zeilen")


@each_version
def test_everything_survives_the_way_out_and_in(version):
    awkward_family()
    before, data = contents(), exported(version=version)
    assert changed(load(data)) == ({}, {})
    empty_archive()
    load(data)
    assert contents() == before
    assert changed(load(exported(version=version))) == ({}, {})
    if version == "5.5.1":
        assert max(map(len, data.splitlines())) <= 253
    else:
        assert b" CONC " not in data


@each_version
@settings(max_examples=60)
@given(
    st.lists(st.sampled_from(["@", "@@", " ", "\n", "ü", "🌳", "x" * 113, "@I1@", "1 NOTE"]), min_size=1).map(
        "".join
    )
)
def test_any_text_reads_back(version, text):
    out = io.BytesIO()
    writer = Writer(out, version)
    for line in ((0, "HEAD"), (1, "GEDC"), (2, "VERS", version)):
        writer.line(*line)
    writer.text(1, "NOTE", text)
    [head] = read_records(out.getvalue().decode(), ImportReport())
    assert head.first("NOTE").value == text


def test_an_independent_reader_understands_the_export():
    load(FAMILY)
    awkward_family()
    with GedcomReader(io.BytesIO(exported())) as other:
        persons = {record.name.first: record for record in other.records0("INDI")}
        assert len(persons) == 12
        assert (persons["Änne"].father.name.format(), persons["Änne"].mother.name.surname) == (
            "Jürgen Weiß",
            "Müller",
        )
        assert str(persons["Jürgen"].sub_tag_value("BIRT/DATE")) == "14 MAR 1901"
        assert "3 JUN 1928" in [str(family.sub_tag_value("MARR/DATE")) for family in other.records0("FAM")]


@each_version
def test_without_the_living_nothing_points_to_them(version):
    notes = "Beruf: Bäckerin\n– Notiz: jetzt die Enkelin\nBegräbnis: bei Zoe\n\nIhr Sohn lebt in Bonn."
    grandmother = make_person("Erna Berg", "1930", "2001", notes=notes, other_names="Erni\nOma von Zoe")
    grandfather = make_person("Fritz Berg", "1928", notes="Begräbnis: 1999")
    widow, son = make_person("Yvonne Quast", "1950"), make_person("Xaver Berg")
    granddaughter = make_person("Zoe Berg", "1990", "nach 2010")
    lost = make_person("Tim Berg", "1992", "1993", death_place="bei Xaver", birth_place="Quast")
    relate(grandfather, "SPOUSE_OF", grandmother, "1952", notes="Xaver kam bald darauf")
    relate(grandfather, "SPOUSE_OF", widow, "1977")
    relate(granddaughter, "FRIEND", grandmother)
    for parent, child in ((grandmother, son), (grandfather, son), (son, granddaughter), (son, lost)):
        relate(parent, "PARENT_OF", child)
    relate(make_person("Alma Alt"), "PARENT_OF", make_person("Bodo Alt", "1890"))
    make_person("Ulla Undatiert")
    load("0 @I1@ INDI | 1 NAME Vera /Verkürzt/ | 1 BIRT | 2 DATE 14 MAR 85")
    relate(named("Bodo"), "SPOUSE_OF", make_person("Wanda Spät", "nach 1950"), "um 1900")

    text = exported(version=version, without_living=True).decode()
    assert re.findall(r"GIVN (\w+)", text) == ["Alma", "Bodo", "Erna", "Erni", "Fritz", "Tim"]
    for secret in ("Zoe", "Xaver", "Yvonne", "/Quast", "Enkelin", "Bonn", "1977", "1950", "ASSO"):
        assert secret not in re.sub(r"UID \S+", "", text)
    assert "Beruf: Bäckerin" in text
    assert "1952" in text
    assert set(re.findall(r"@\w+@", text)) == set(re.findall(r"0 (@\w+@)", text))
    assert named("Erna").notes == notes


def test_an_export_without_the_living_takes_nothing_from_the_archive_it_came_from():
    load("0 @I1@ INDI | 1 NAME Erna /Berg/ | 1 BIRT | 2 DATE 1830 | 1 NOTE Sie sang gern.")
    assert changed(load(exported(without_living=True))) == ({}, {})


def test_a_gedzip_carries_the_portraits_but_none_of_the_living():
    for person in (make_person("Erna Berg", "1830"), make_person("Zoe Berg", "1990")):
        set_portrait(actor=None, person_id=person.pk, file=io.BytesIO(picture()))
    names = zipfile.ZipFile(io.BytesIO(exported(export_gedzip, without_living=True))).namelist()
    assert names == [f"media/{named('Erna').pk}.jpg", "gedcom.ged"]
    before, data = contents(), exported(export_gedzip)
    report = load(data)
    assert (changed(report), report.warnings) == (({}, {}), [])
    empty_archive()
    assert load(data).created["portraits"] == 2
    assert contents() == before


def test_the_command_follows_the_extension(tmp_path):
    load(FAMILY)
    call_command("export_gedcom", tmp_path / "a.ged")
    call_command("export_gedcom", tmp_path / "b.GED", "--gedcom-version", "7", "--without-living")
    call_command("export_gedcom", tmp_path / "c.gdz")
    assert b"2 VERS 5.5.1" in (tmp_path / "a.ged").read_bytes()
    modern = (tmp_path / "b.GED").read_bytes()
    assert (b"2 VERS 7.0" in modern, modern.count(b" INDI")) == (True, 2)
    assert zipfile.ZipFile(tmp_path / "c.gdz").read("gedcom.ged").count(b" INDI") == 4
    with pytest.raises(CommandError, match=r"\.ged oder \.gdz"):
        call_command("export_gedcom", tmp_path / "d.txt")
