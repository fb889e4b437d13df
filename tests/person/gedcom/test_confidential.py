"""RESN restricts on the way in, and is kept on the way out."""

import pytest

from person.models import Person, PersonSource, Relationship
from tests.person.gedcom.files import exported, facts, load, named
from tests.support import SHARED, needs_shared

pytestmark = pytest.mark.django_db

SECRETS = """
    0 @I1@ INDI | 1 RESN confidential | 1 NAME Heimlich /Zwirn/ | 1 BIRT | 2 DATE 1850
    0 @I2@ INDI | 1 NAME Otto /Berg/ | 1 BIRT | 2 DATE 1851 | 2 NOTE Zwirn im Stall | 3 RESN privacy
      1 NAME Otto /Zwirnmann/ | 2 RESN confidential
      1 DEAT | 2 DATE 1941 | 2 PLAC Zwirnau | 2 RESN CONFIDENTIAL, LOCKED
    0 @I3@ INDI | 1 NAME Ida /Berg/ | 1 BIRT | 2 DATE 1852 | 1 NOTE @N1@
    0 @I4@ INDI | 1 RESN locked | 1 NAME Paul /Berg/ | 1 BIRT | 2 DATE 1880 | 1 OCCU Bäcker
    0 @I5@ INDI | 1 NAME Emil /Roth/ | 1 BIRT | 2 DATE 1881 | 1 FAMC @F1@ | 2 RESN privacy
    0 @I6@ INDI | 1 NAME Erna /Roth/ | 1 BIRT | 2 DATE 1882 | 1 ASSO @I4@ | 2 RELA Friend | 2 RESN privacy
    0 @F1@ FAM | 1 HUSB @I2@ | 1 WIFE @I3@ | 1 CHIL @I4@ | 1 CHIL @I5@
      1 MARR | 2 PLAC Zwirnhausen | 2 RESN confidential
    0 @F2@ FAM | 1 RESN confidential | 1 HUSB @I2@ | 1 WIFE @I6@
    0 @N1@ NOTE Über Zwirn | 1 RESN confidential
"""


def restricted():
    edges = Relationship.objects.filter(visibility="CURATORS")
    return (
        sorted(Person.objects.filter(visibility="CURATORS").values_list("first_name", flat=True)),
        sorted(Person.objects.filter(notes_visibility="CURATORS").values_list("first_name", flat=True)),
        sorted(edges.values_list("person__first_name", "relation_type", "related_person__first_name")),
    )


EXPECTED = (
    ["Heimlich"],
    ["Ida", "Otto"],
    [
        ("Ida", "PARENT_OF", "Emil"),
        ("Otto", "PARENT_OF", "Emil"),
        ("Otto", "SPOUSE_OF", "Erna"),
        ("Otto", "SPOUSE_OF", "Ida"),
        ("Paul", "FRIEND", "Erna"),
    ],
)


def test_what_is_marked_is_restricted_kept_and_reported(as_reader):
    report = load(SECRETS)
    assert restricted() == EXPECTED
    assert sum("Bearbeitende" in warning.message for warning in report.warnings) == 8
    otto = named("Otto")
    assert (otto.birth.label, otto.death.known, otto.deceased, otto.other_names) == ("1851", False, True, "")
    assert all(words in otto.notes for words in ("1941, Zwirnau", "Zwirnmann", "im Stall"))

    for person in Person.objects.all():
        for address in (
            person.get_absolute_url(),
            f"/api/persons/{person.pk}",
            f"/stammbaum/?person={person.pk}",
        ):
            assert "Zwirn" not in as_reader.get(address).text
    for address in ("/stammbaum/?person={}", "/zeitstrahl/?person={}&kreis=nachkommen", "/personen/{}/"):
        page = as_reader.get(address.format(otto.pk)).text
        assert ("Paul" in page, "Emil" in page, "Erna" in page) == (True, False, False)


@pytest.mark.parametrize("version", ["5.5.1", "7"])
def test_the_marks_survive_an_export(version):
    load(SECRETS)
    notes, file = named("Otto").notes, exported(version=version)
    Person.objects.all().delete()
    PersonSource.objects.all().delete()
    load(file)
    assert restricted() == EXPECTED
    assert notes in named("Otto").notes


def test_the_export_without_the_living_leaves_it_all_out():
    load(SECRETS)
    file = exported(without_living=True).decode()
    assert [word in file for word in ("Otto", "Zwirn", "RESN", "MARR", "ASSO")] == [True, *[False] * 4]


def test_importing_again_restricts_but_lifts_nothing_and_overrules_nobody():
    unmarked = SECRETS.replace("RESN", "_WAS")
    load(unmarked)
    load(SECRETS)
    assert restricted() == EXPECTED
    assert named("Otto").death_place == ""
    Person.objects.update(visibility="FAMILY")
    assert not load(SECRETS).updated.total()
    load(unmarked)
    assert restricted() == ([], *EXPECTED[1:])


@needs_shared
def test_the_public_case(as_reader):
    load((SHARED / "data/cases/gedcom/resn.ged").read_bytes())
    assert restricted()[:2] == (["Geheim"], ["Geheim"])
    assert facts(person=named("Offen"), visibility="CURATORS")
    for text in (
        as_reader.get(named("Offen").get_absolute_url()).text,
        exported(without_living=True).decode(),
    ):
        assert not [word for word in ("Geheim", "Hadamar", "Zuchthäusler", "mosaisch") if word in text]


@pytest.mark.parametrize(
    "lines",
    [
        "1 CHR | 2 ASSO @I1@ | 3 ROLE GODP",
        "1 BIRT | 2 DATE 1880 | 2 _WITN @I1@",
        "1 ALIA @I1@",
        "1 ALIA @I3@ | 0 @I3@ INDI | 1 NAME Ida /Zwirn/ | 2 RESN privacy",
        "1 NOTE @N1@ | 0 @N1@ NOTE Siehe | 1 SOUR @S1@ | 0 @S1@ SOUR | 1 TITL Zwirn | 1 RESN privacy",
        "1 NOTE @N1@ | 0 @N1@ NOTE Siehe | 1 SOUR Zwirn | 2 RESN privacy | 2 NOTE @N1@",
        "1 OBJE @O1@ | 0 @O1@ OBJE | 1 FILE Zwirn.jpg | 2 RESN privacy",
        "1 FAMC @F1@ | 2 STAT challenged | 0 @F1@ FAM | 1 HUSB @I1@",
        "1 FAMC @F1@ | 2 STAT disproven | 0 @F1@ FAM | 1 HUSB @I1@",
        "1 FAMS @F1@ | 2 RESN privacy | 0 @F1@ FAM | 1 HUSB @I2@ | 1 MARR | 2 PLAC Zwirnau",
        "0 @F1@ FAM | 1 CHIL @I2@ | 2 RESN privacy | 1 MARR | 2 PLAC Zwirnau",
        "1 ADOP | 2 PLAC Zwirnau | 2 FAMC @F1@ | 0 @F1@ FAM | 1 RESN privacy | 1 HUSB @I1@ | 1 CHIL @I2@",
    ],
)
def test_the_notes_of_others_give_nothing_away(as_reader, lines):
    load(f"0 @I1@ INDI | 1 RESN privacy | 1 NAME Emma /Zwirn/ | 0 @I2@ INDI | 1 NAME Otto /Berg/ | {lines}")
    otto = named("Otto")
    assert b"Zwirn" in exported().partition(b"Otto")[2]
    assert otto.birth.known == ("BIRT" in lines)
    assert "Zwirn" not in as_reader.get(otto.get_absolute_url()).text


def test_a_marked_adoption_restricts_the_adoptive_parents_only():
    load("""0 @I1@ INDI | 1 NAME Otto /Berg/ | 1 ADOP | 2 RESN privacy | 1 FAMC @F1@ | 2 PEDI adopted
        0 @I2@ INDI | 1 NAME Ida /Berg/ | 0 @I3@ INDI | 1 NAME Erna /Roth/
        0 @F1@ FAM | 1 WIFE @I2@ | 1 CHIL @I1@ | 0 @F2@ FAM | 1 WIFE @I3@ | 1 CHIL @I1@""")
    assert restricted()[2] == [("Ida", "PARENT_OF", "Otto")]


def test_the_dead_stay_dead_for_those_who_cannot_read_the_notes(as_reader):
    load("0 @I1@ INDI | 1 NAME Otto /Berg/ | 1 BIRT | 2 DATE 1950 | 1 DEAT Y | 1 NOTE Zwirn | 2 RESN privacy")
    assert as_reader.get(f"/api/persons/{named('Otto').pk}").json()["deceased"] is True
