"""A second import finds the same persons, and leaves alone what somebody did to them."""

import re
from dataclasses import replace

import pytest

from familienarchiv.account.models import Change
from familienarchiv.base.dates import read_date
from person.models import Person, PersonSource, Relationship
from person.services.merge import merge_persons
from person.services.persons import PersonValues, delete_person, update_person
from tests.factories import relate
from tests.person.gedcom.files import FAMILY, changed, contents, edges, facts, gedcom, load, named, said
from tests.support import at_once

pytestmark = pytest.mark.django_db

NOTHING = ({}, {})
BABY = FAMILY + "1 CHIL @I5@\n0 @I5@ INDI | 1 NAME Paul /Weiß/ | 1 BIRT | 2 DATE 1935"


def edit(first_name, **changes):
    person = named(first_name)
    update_person(actor=None, person_id=person.pk, values=replace(PersonValues.of(person), **changes))


def renumbered(body, by=1):
    return re.sub(r"@I(\d)@", lambda match: f"@I{(int(match[1]) + by - 1) % 5 + 1}@", body)


def test_the_same_file_changes_nothing():
    twins = FAMILY + "1 CHIL @I8@ | 1 CHIL @I9@ | 0 @I8@ INDI | 0 @I9@ INDI | 0 INDI | 1 NAME Ohne /Nummer/"
    load(twins)
    before = contents(), list(PersonSource.objects.order_by("pk").values())
    assert changed(load(twins)) == NOTHING
    assert (contents(), list(PersonSource.objects.order_by("pk").values())) == before
    assert Change.objects.count() == 1


def test_two_imports_of_one_file_at_once_bring_it_in_once(transactional_db):
    reports = at_once(lambda: load(FAMILY), lambda: load(FAMILY))
    assert sorted(report.created["persons"] for report in reports) == [0, 4]


@pytest.mark.parametrize("shift", [0, 1, 3])
def test_a_newer_export_updates_and_does_not_duplicate(shift):
    load(FAMILY)
    ids = {person.first_name: person.pk for person in Person.objects.all()}
    newer = (
        BABY.replace("ABT 1903", "9 SEP 1904")
        .replace("3 JUN 1928", "4 JUN 1928")
        .replace(" | 2 PLAC Köln", "")
    )
    report = load(renumbered(newer, shift))
    assert changed(report) == ({"persons": 1, "relationships": 2}, {"persons": 2, "relationships": 1})
    assert {name: named(name).pk for name in ids} == ids
    assert (named("Käthe").birth, named("Jürgen").birth_place) == (read_date("9.9.1904"), "")
    assert changed(load(renumbered(newer, shift))) == NOTHING


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Käthe /Müller/", "Katharina /Möller/"),
        ("Otto /Weiß/", "Otto Karl /Weiss/"),
        ("Otto /", "Ottokar /"),
        ("2 MAY 1930", "2 MAY 1940"),
    ],
)
def test_a_correction_is_not_taken_for_another_person(old, new):
    load(FAMILY)
    assert changed(load(FAMILY.replace(old, new))) == ({}, {"persons": 1})


def test_a_number_that_was_given_to_somebody_else_overwrites_nobody():
    load(FAMILY)
    other = FAMILY.replace("Änne /Weiß/ | 1 SEX F | 1 BIRT | 2 DATE 2 MAY 1930", "Emil /Kurz/ | 1 SEX M")
    assert changed(load(other)) == ({"persons": 1, "relationships": 2}, {})
    assert changed(load(other)) == NOTHING
    assert named("Änne").birth.year == 1930


@pytest.mark.parametrize(
    "other",
    [
        "0 @I1@ INDI | 1 NAME Paul /Roth/",
        "0 @I1@ INDI | 1 NAME Jürgen /Weiß/ | 1 BIRT | 2 DATE 1850",
        "0 @I1@ INDI | 1 NAME Karl /Weiß/ | 1 SEX M | 0 @I2@ INDI | 1 NAME Ida /Müller/ | 1 SEX F",
        "0 @I1@ INDI | 1 NAME Paul /Roth/ | 0 @I2@ INDI | 1 NAME Ida /Roth/ | "
        "0 @I4@ INDI | 1 NAME Otto /Weiß/",
    ],
)
def test_another_file_with_the_same_numbers_overwrites_nobody(other):
    load(FAMILY)
    persons, _links = contents()
    assert changed(load(other)) == ({"persons": other.count("INDI")}, {})
    assert persons.items() <= contents()[0].items()
    assert changed(load(FAMILY)) == changed(load(other)) == NOTHING


def test_a_uid_identifies_a_person_whatever_else_changes():
    uid = "1 _UID 0C4F6B0A9D3E4C1B8A7F5E2D1C0B9A88"
    load(f"0 @I1@ INDI | 1 NAME Hans /Berg/ | {uid}1234")
    newer = gedcom(f"0 @P7@ INDI | 1 NAME Johann /Tal/ | {uid}", head="1 SOUR OTHER").encode()
    assert changed(load(newer)) == ({}, {"persons": 1})


def test_edited_fields_stay_and_the_report_names_the_difference():
    load(FAMILY)
    edit("Jürgen", birth=read_date("15.3.1901"), birth_place="", death_place="Bonn")
    Relationship.objects.filter(relation_type="SPOUSE_OF").update(notes="im Dom")
    newer = FAMILY.replace("14 MAR", "16 MAR").replace("Bäcker", "Konditor") + "1 NOTE bei Regen"
    for expected in ({"facts": 1}, {}):
        report = load(newer)
        assert changed(report) == ({}, expected)
        assert "Im Archiv bleibt „15. März 1901“ stehen; die Datei sagt „16. März 1901“" in said(report)
        assert len(report.warnings) == 3
    father = named("Jürgen")
    assert (father.birth.label, father.birth_place, father.death_place) == ("15. März 1901", "", "Bonn")
    assert facts(person=father) == ["OCCU Konditor"]
    assert Relationship.objects.get(relation_type="SPOUSE_OF").notes == "im Dom"


def test_a_date_that_contradicts_an_edited_one_is_not_taken():
    load(FAMILY)
    edit("Otto", death=read_date("1930"))
    report = load(FAMILY.replace("Otto /Weiß/", "Otto /Weiß/ | 1 OCCU Maler | 1 BIRT | 2 DATE 1932"))
    assert (named("Otto").birth.known, facts(person=named("Otto"))) == (False, ["OCCU Maler"])
    assert "Die Geburt (1932) liegt nach dem Tod (1930)." in said(report)


def test_what_was_deleted_does_not_come_back():
    load(FAMILY)
    delete_person(actor=None, person_id=named("Otto").pk)
    Relationship.objects.filter(relation_type="SPOUSE_OF").delete()
    for body in (FAMILY, renumbered(FAMILY)):
        report = load(body)
        assert changed(report) == NOTHING
        assert said(report).count("im Archiv gelöscht") == 2


def test_an_import_that_was_cleared_away_can_be_repeated():
    load(FAMILY)
    Person.objects.all().delete()
    assert load(FAMILY).created["persons"] == 4


def test_merged_persons_stay_merged():
    double = FAMILY + "1 CHIL @I7@ | 0 @I7@ INDI | 1 NAME Otti /Weiß/ | 1 BIRT | 2 DATE 1933"
    load(double)
    merge_persons(actor=None, person_id=named("Otto").pk, other_id=named("Otti").pk)
    before = contents()
    assert changed(load(double)) == NOTHING
    assert contents() == before
    load(double + "\n0 @I8@ INDI | 1 NAME Eva | 0 @F2@ FAM | 1 HUSB @I7@ | 1 WIFE @I8@")
    assert "Otto SPOUSE_OF Eva" in edges()


def test_edges_entered_by_hand_are_respected():
    load(FAMILY)
    relate(named("Otto"), "SPOUSE_OF", named("Änne"), since="1955")
    relate(named("Otto"), "PARENT_OF", named("Änne"))
    more = "0 @F2@ FAM | 1 HUSB @I3@ | 1 WIFE @I4@ | 1 MARR | 2 DATE 1956 | "
    more += "0 @F3@ FAM | 1 WIFE @I3@ | 1 CHIL @I4@"
    report = load(FAMILY + more)
    assert changed(report) == NOTHING
    assert "bleibt „1955“ stehen" in said(report)
    assert "von sich selbst abstammen" in said(report)


def test_an_edge_that_the_file_has_dropped_is_pointed_out():
    load(FAMILY)
    report = load(FAMILY.replace(" | 1 CHIL @I4@", ""))
    assert len(edges()) == 5
    assert said(report).count("„Elternteil von Otto Weiß“ steht nicht mehr in der Datei") == 2
