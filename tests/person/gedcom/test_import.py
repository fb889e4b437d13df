import io
import json

import pytest
from django.core.management import call_command

from familienarchiv.account.models import Change
from familienarchiv.base.dates import read_date
from person.gedcom import facts as worded
from person.gedcom import gedzip, reader
from person.gedcom.importer import import_gedcom
from person.models import Person, PersonSource, Relationship
from person.services.portraits import set_portrait
from tests.person.gedcom.files import (
    FAMILY,
    changed,
    edges,
    facts,
    gedcom,
    load,
    named,
    picture,
    said,
    zipped,
)
from tests.support import count_queries, raises_code

pytestmark = pytest.mark.django_db

ABC = "0 @A@ INDI | 1 NAME A | 1 SEX M | 0 @B@ INDI | 1 NAME B | 1 SEX M | 0 @C@ INDI | 1 NAME C\n"
COUPLE = ABC + "0 @F@ FAM | 1 HUSB @A@ | 1 WIFE @B@ | "


def test_a_family_comes_in_as_one_line_of_history(tmp_path, capsys):
    path = tmp_path / "weiß.ged"
    path.write_text(gedcom(FAMILY), encoding="utf-8")
    expected = {"persons": 4, "relationships": 5, "facts": 1}
    call_command("import_gedcom", path, "--dry-run", "--json")
    assert json.loads(capsys.readouterr().out)["created"] == expected
    assert [model.objects.count() for model in (Person, PersonSource, Change)] == [0, 0, 0]

    call_command("import_gedcom", path)
    assert capsys.readouterr().out == "Neu: 4 Personen, 5 Beziehungen, 1 Lebensdatum.\n"
    father = named("Jürgen")
    assert (father.display_name, father.sex, father.family_member) == ("Jürgen Weiß", "M", True)
    assert (father.birth, father.birth_place, facts(person=father)) == (
        read_date("14.3.1901"),
        "Köln",
        ["OCCU Bäcker"],
    )
    assert Relationship.objects.get(relation_type="SPOUSE_OF").since == read_date("3.6.1928")
    assert list(Change.objects.values_list("action", "subject_label")) == [("IMPORTED", "weiß.ged")]


def test_queries_do_not_grow_with_the_file():
    def chain(name, count):
        return "\n".join(
            f"0 @{name}{n}@ INDI | 1 NAME {name} /{n}/ | "
            f"0 @F{n}@ FAM | 1 HUSB @{name}{n}@ | 1 CHIL @{name}{n + 1}@"
            for n in range(count)
        )

    for _again in range(2):
        assert count_queries(lambda: load(chain("A", 3))) == count_queries(lambda: load(chain("B", 300)))


def test_a_failure_half_way_leaves_nothing():
    def fail_at_the_edges(done, total):
        if done == total:
            raise OSError

    with pytest.raises(OSError):  # noqa: PT011
        load(FAMILY, progress=fail_at_the_edges)
    assert not Person.objects.exists()


def test_a_value_that_breaks_a_rule_becomes_text():
    report = load(f"""
        0 @A@ INDI | 1 NAME A | 1 BIRT | 2 DATE 1941 | 1 DEAT | 2 DATE 1906
        0 @B@ INDI | 1 NAME B | 1 BIRT | 2 DATE 2 FEB 1503 | 1 DEAT | 2 DATE 1503
        0 @C@ INDI | 1 NAME C /{"x" * 300}/
        0 @F@ FAM | 1 HUSB @A@ | 1 WIFE @B@ | 1 MARR | 2 DATE 1960 | 1 DIV | 2 DATE 1950
    """)
    assert (named("A").birth.year, named("A").death.known, named("A").notes) == (1941, False, "Tod: 1906")
    assert named("B").death.year == 1503
    assert "x" * 300 in named("C").notes
    edge = Relationship.objects.get()
    assert (edge.since.year, edge.until.known, edge.notes) == (1960, False, "Ende: 1950\nGeschieden")
    assert [warning.where[:5] for warning in report.warnings] == ["A (@A", "C xxx", "A & B"]
    assert "Die Geburt (1941) liegt nach dem Tod (1906)." in said(report)


def test_a_date_with_no_field_is_in_the_notes_and_the_report():
    report = load("""
        0 @A@ INDI | 1 NAME A | 1 BIRT | 2 PLAC Ulm | 1 BIRT | 2 DATE 1801 | 1 BIRT | 2 DATE 1802
          1 DEAT | 2 DATE 1870 | 2 DATE 1871 | 1 MARR | 2 DATE 1840
        0 @B@ INDI | 1 NAME B | 1 BIRT 1805
        0 @F@ FAM | 1 HUSB @A@ | 1 MARR | 2 DATE 1830
        0 @G@ FAM | 1 CHIL @B@ | 1 MARR | 2 DATE 1799
        0 @H@ FAM | 1 MARR | 2 DATE 1750
    """)
    person = named("A")
    assert (person.birth.year, person.birth_place, person.death.year) == (1801, "Ulm", 1870)
    assert all(year in person.notes for year in ("1802", "1871", "1830", "1840"))
    assert (named("B").birth.year, named("B").notes) == (1805, "Heirat der Eltern: 1799")
    assert all(f"„{year}“" in said(report) for year in (1802, 1871, 1830, 1840, 1799, 1750))


@pytest.mark.parametrize("second", ["", "0 @G@ FAM | 1 HUSB @B@ | 1 WIFE @A@ | "])
def test_a_couple_who_marry_twice_have_one_edge(second):
    load(f"{COUPLE}1 MARR | 2 DATE 1911 | 2 PLAC Ulm | 1 DIV | 2 DATE 1912 | {second}1 MARR | 2 DATE 1914")
    edge = Relationship.objects.get()
    assert (edge.since.year, edge.until.known) == (1911, False)
    assert edge.notes == "Ort der Heirat: Ulm"
    assert facts(relationship=edge) == ["MARR 1914", "DIV 1912"]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("1 DIV | 2 DATE 1950", ("SPOUSE_OF", 1950, "Geschieden")),
        ("1 DIV Y", ("SPOUSE_OF", None, "Geschieden")),
        ("1 DIV N", ("SPOUSE_OF", None, "")),
        ("1 _STAT Never married", ("OTHER", None, "Paar, nicht verheiratet\nStand: Never married")),
    ],
)
def test_how_a_couple_of_two_men_stands(lines, expected):
    load(COUPLE + lines)
    edge = Relationship.objects.get()
    assert (edge.relation_type, edge.until.year, edge.notes) == expected


@pytest.mark.parametrize(
    ("on_child", "in_family", "kinds"),
    [
        ("1 FAMC @F@", "", ["BIRTH", "BIRTH"]),
        ("1 FAMC @F@ | 2 PEDI adopted", "1 CHIL @C@", ["ADOPTION", "ADOPTION"]),
        ("1 FAMC @F@ | 2 PEDI FOSTER", "1 CHIL @C@", ["FOSTER", "FOSTER"]),
        ("1 ADOP | 2 FAMC @F@ | 3 ADOP HUSB", "1 CHIL @C@", ["ADOPTION", "BIRTH"]),
        ("", "1 CHIL @C@ | 2 _FREL Natural | 2 _MREL Step", ["BIRTH", "STEP"]),
        ("1 FAMC @F@ | 2 PEDI adopted", "0 @G@ FAM | 1 WIFE @B@ | 1 CHIL @C@", ["ADOPTION", "BIRTH"]),
    ],
)
def test_kinds_of_parents(on_child, in_family, kinds):
    load(f"{ABC}{on_child}\n0 @F@ FAM | 1 HUSB @A@ | 1 WIFE @B@\n{in_family}")
    parents = named("C").incoming.order_by("person__first_name")
    assert [edge.parent_kind for edge in parents] == kinds


def test_siblings_without_parents_godparents_and_pointers_to_nothing():
    report = load(f"""
        {ABC}1 ASSO @A@ | 2 RELA Taufpate | 1 FAMS @NO@ | 1 NOTE @NONE@
        0 @F@ FAM | 1 HUSB @GONE@ | 1 WIFE @VOID@ | 1 CHIL @A@ | 1 CHIL @B@ | 1 CHIL @C@
    """)
    assert edges() == ["A GODPARENT_OF C", "A SIBLING_OF B", "A SIBLING_OF C", "B SIBLING_OF C"]
    assert len(report.warnings) == 3
    assert all(pointer in said(report) for pointer in ("FAMS @NO@", "NOTE @NONE@", "HUSB @GONE@"))


def test_nobody_becomes_their_own_ancestor_or_partner():
    pairs = enumerate(["AB", "BC", "CA", "BB", "AC"])
    families = "\n".join(
        f"0 @F{n}@ FAM | 1 HUSB @{parent}@ | 1 CHIL @{child}@" for n, (parent, child) in pairs
    )
    report = load(f"{ABC}1 ASSO @C@\n{families}")
    assert edges() == ["A PARENT_OF B", "A PARENT_OF C", "B PARENT_OF C"]
    assert (said(report).count("von sich selbst abstammen"), said(report).count("zu sich selbst")) == (2, 1)


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"", "NOT_GEDCOM"),
        (b"Name;Geburt\nAnna;1901\n", "NOT_GEDCOM"),
        (picture(), "NOT_GEDCOM"),
        (zipped({"a.ged": "", "b.ged": ""}), "NOT_GEDCOM"),
        (b"0 HEAD\n0 TRLR\n", "EMPTY_IMPORT"),
    ],
    ids=["empty", "table", "picture", "two in a zip", "nobody"],
)
def test_other_files_are_refused_by_name(data, code):
    with raises_code(code) as caught:
        import_gedcom(actor=None, file=io.BytesIO(data), file_name="tante.ged")
    assert "tante.ged" in caught.value.message


@pytest.mark.parametrize(
    ("module", "limit", "packed"),
    [
        (gedzip, "MAX_TEXT_BYTES", False),
        (gedzip, "MAX_TEXT_BYTES", True),
        (gedzip, "MAX_UNPACKED_BYTES", True),
        (reader, "MAX_LINES", False),
        (worded, "MAX_NOTE_CHARACTERS", False),
    ],
)
def test_a_file_past_a_limit_is_refused(monkeypatch, module, limit, packed):
    monkeypatch.setattr(module, limit, 5)
    with raises_code("FILE_TOO_LARGE"):
        load(zipped({"gedcom.ged": gedcom(FAMILY)}) if packed else FAMILY)


def test_pictures_in_a_zip_become_portraits_unless_somebody_chose_one(settings):
    text = gedcom(r"""
        0 @A@ INDI | 1 NAME A | 1 OBJE @O1@ | 0 @O1@ OBJE | 1 FILE media/Gro%C3%9Fvater.png
        0 @B@ INDI | 1 NAME B | 1 OBJE | 2 FILE kaputt.jpg | 1 OBJE | 2 FILE C:\Bilder\B.PNG
        0 @C@ INDI | 1 NAME C | 1 OBJE | 2 FILE ../fehlt.jpg
    """)

    def package(width):
        pictures = {"media/Großvater.png": picture(width), "b.png": picture(width), "kaputt.jpg": "x"}
        return zipped({"gedcom.ged": text, **pictures})

    assert load(package(30), dry_run=True).created["portraits"] == 2
    assert not settings.MEDIA_ROOT.exists()
    report = load(package(30))
    assert [bool(named(name).portrait) for name in "ABC"] == [True, True, False]
    assert "„kaputt.jpg“" in said(report)
    assert "Es fehlt in der ZIP-Datei." in said(report)
    assert changed(load(package(30))) == ({}, {})

    chosen = set_portrait(actor=None, person_id=named("A").pk, file=io.BytesIO(picture(10))).portrait.name
    report = load(package(50))
    assert (report.updated["portraits"], named("A").portrait.name) == (1, chosen)
    assert "Das Porträt wurde im Archiv geändert" in said(report)
