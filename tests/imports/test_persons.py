import datetime
from dataclasses import replace

import pytest

from familienarchiv.base.dates import read_date
from person.models import Person, Relationship
from person.services.persons import PersonValues, update_person
from tests.factories import make_person, relate
from tests.imports.sheets import (
    as_csv,
    as_ods,
    as_xlsx,
    changes,
    letters_from,
    persons_from,
    stored_edges,
    stored_persons,
    warned,
)
from tests.support import count_queries

pytestmark = pytest.mark.django_db

HEADER = ["Name", "Geburtsname", "Geschlecht", "Geburtsjahr", "Sterbejahr", "Vater", "Mutter", "Ehepartner"]
BODY = [
    ["Karl Berg", "", "m", 1850, 1920, "", "", "Anna Berg"],
    ["Anna Berg", "Müller", "w", 1855, "", "Otto Müller", "", "Berg, Karl"],
    ["Karl Berg", "", "m", 1880, 1950, "Karl Berg", "Anna Müller", ""],
]
FAMILY = as_csv([HEADER, *BODY])
EDGES = ["Anna Berg > Karl Berg", "Anna Berg ⚭ Karl Berg", "Karl Berg > Karl Berg", "Otto Müller > Anna Berg"]
NOTHING = ({}, {})


def edit(person, **values):
    return update_person(actor=None, person_id=person.pk, values=replace(PersonValues.of(person), **values))


@pytest.mark.parametrize(
    "content",
    [
        FAMILY,
        as_csv([["Unsere Familie"], [], HEADER, *BODY], ";").encode("cp1252"),
        as_csv([HEADER, *BODY], "\t").encode("utf-16"),
        as_csv([["NAME", "Maiden name", "Sex", "born", "died", "Father", "Mother", "Spouse"], *BODY]),
        as_csv([["Vorname", "Name", "geb.", *HEADER[2:]], *[[*row[0].split(), *row[1:]] for row in BODY]]),
        as_xlsx([HEADER, *BODY]),
        as_ods([HEADER, *BODY]),
    ],
    ids=["clean", "title", "utf-16", "english", "split name", "xlsx", "ods"],
)
def test_a_list_becomes_a_family_once(content):
    expected = ({"persons": 4, "relationships": 4}, {})
    assert (changes(persons_from(content, dry_run=True)), stored_persons()) == (expected, [])
    report = persons_from(content)
    assert (changes(report), report.warnings) == (expected, [])
    assert stored_persons() == [
        ("Anna", "Berg", "Müller", "F", "1855", "Ohne Datum", ""),
        ("Karl", "Berg", "", "M", "1850", "1920", ""),
        ("Karl", "Berg", "", "M", "1880", "1950", ""),
        ("Otto", "Müller", "", "M", "Ohne Datum", "Ohne Datum", ""),
    ]
    assert stored_edges() == EDGES
    assert Relationship.objects.get(relation_type="SPOUSE_OF").from_date is None
    assert not Person.objects.filter(family_member=False).exists()
    again = persons_from(FAMILY, "kopie.csv")
    assert (changes(again), again.warnings) == (NOTHING, [])


@pytest.mark.parametrize(
    ("stored", "cell", "expected", "reported"),
    [
        ("14.3.1901", "1901", "14. März 1901", False),
        ("14.3.1901", "1902", "14. März 1901", True),
        ("14.3.1901", "", "14. März 1901", False),
        ("März 1901", "1901", "März 1901", False),
        ("Sommer 1901", "1901", "Sommer 1901", False),
        ("1900–1902", "1901", "1900–1902", False),
        ("um 1901", "1901", "ca. 1901", False),
        ("14.3.1901", "15.3.1901", "14. März 1901", True),
        ("1901", "1902", "1902", False),
        ("1901", "14.3.1901", "14. März 1901", False),
        ("1901", "", "Ohne Datum", False),
        ("1903", "1901", "1901", True),
        ("", "1901", "1901", True),
        ("1901", "weiß keiner", "1901", True),
    ],
)
def test_life_dates_on_a_second_import(stored, cell, expected, reported):
    persons_from("Name,Geboren\nAnna Berg,1901\n")
    edit(Person.objects.get(), birth=read_date(stored))
    report = persons_from(f"Name,Geboren\nAnna Berg,{cell}\n", "neuer.csv")
    assert (Person.objects.get().birth.label, bool(report.warnings)) == (expected, reported)


def test_edits_stay_and_are_named_and_absent_columns_clear_nothing():
    persons_from("Name,Geboren,Geburtsort,Haare\nAnna Berg,1901,Köln,blond\n")
    person = edit(Person.objects.get(), first_name="Anni", birth_place="Deutz")
    report = persons_from("Name,Geburtsort,Haare\nAnna Berg,Köln,grau\n")
    person.refresh_from_db()
    assert (person.first_name, person.birth_place, person.notes) == ("Anni", "Deutz", "Haare: grau")
    assert person.birth_date == datetime.date(1901, 1, 1)
    assert ["„Anni“" in line or "„Deutz“" in line for line in warned(report)] == [True, True]


def test_persons_of_the_archive_are_matched_by_name_and_dates_but_not_by_name_alone():
    known = make_person("Anna Berg", "14.3.1901")
    make_person("Karl Berg", "1800")
    undated = make_person("Otto Lind")
    letters_from("Von,Datum\nUte Roth,1930\n")
    content = (
        "Name,Geboren,Gestorben\nAnna Berg,1901,1980\nKarl Berg,1900,\nOtto Lind,1900,\nUte Roth,1905,\n"
    )
    report = persons_from(content, dry_run=True)
    assert changes(report) == ({"persons": 2}, {"persons": 2})
    (question,) = report.preview.questions.values()
    assert (question.name, question.rows) == ("Otto Lind (* 1900)", [4])
    assert changes(persons_from(content, answers={question.key: str(undated.pk)})) == (
        {"persons": 1},
        {"persons": 3},
    )
    known.refresh_from_db()
    assert (known.birth.label, known.death.label) == ("14. März 1901", "1980")
    assert Person.objects.get(last_name="Roth").family_member


def test_a_father_who_fits_two_rows_is_asked_about():
    content = "Name,Geboren,Vater\nKarl Berg,1850,\nKarl Berg,1855,\nOtto Berg,1880,Karl Berg\n"
    (question,) = persons_from(content, dry_run=True).preview.questions.values()
    persons_from(content, answers={question.key: question.choices[1][0]})
    assert Relationship.objects.get().person.birth.year == 1855


def test_an_open_father_is_kept_in_the_notes():
    content = "Name,Vater\nKarl Berg,\nKarl Berg,\nOtto Berg,Karl Berg\n"
    assert "passt auf mehrere" in warned(persons_from(content))[0]
    assert (stored_edges(), Person.objects.get(first_name="Otto").notes) == ([], "Vater: Karl Berg")
    assert changes(persons_from(content)) == NOTHING


def test_relatives_by_number_or_first_name_and_the_wedding():
    persons_from(
        "ID;Name;Vater;Ehepartner;Heirat\n1;Karl Berg;;2;3.5.1879\n2;Anna Berg;;1;\n"
        "3;Otto Berg;Karl;;\n4;Ute Lind;Hans;;1900\n5;Eva Roth;Hans;;\n"
    )
    assert stored_edges() == [
        "Anna Berg ⚭ Karl Berg",
        "Hans > Eva Roth",
        "Hans > Ute Lind",
        "Karl Berg > Otto Berg",
    ]
    assert Person.objects.filter(first_name="Hans").count() == 2
    assert Relationship.objects.get(relation_type="SPOUSE_OF").since.label == "3. Mai 1879"
    assert Person.objects.get(first_name="Ute").notes == "Heirat: 1900"


def test_relationships_follow_the_list_until_somebody_changes_them():
    persons_from(FAMILY)
    Relationship.objects.get(relation_type="SPOUSE_OF").delete()
    report = persons_from(FAMILY.replace("Otto Müller", "Emil Müller"))
    assert stored_edges() == ["Anna Berg > Karl Berg", "Emil Müller > Anna Berg", "Karl Berg > Karl Berg"]
    assert ["entfernt" in line for line in warned(report)] == [True, True]


def test_a_father_entered_by_hand_stays():
    relate(make_person("Emil Roth", sex="M"), "PARENT_OF", make_person("Anna Berg", "1855"))
    report = persons_from("Name,Geboren,Vater\nAnna Berg,1855,Otto Müller\n")
    assert (stored_edges(), Person.objects.count()) == (["Emil Roth > Anna Berg"], 2)
    assert "anderer Elternteil" in warned(report)[0]


def test_rows_that_break_a_rule_are_reported_and_kept():
    report = persons_from(
        "Name,Geschlecht,Geboren,Gestorben,Vater,Nr\nKarl Berg,Kater,,,2,1\nOtto Berg,m,,,1,2\n"
        "Eva Roth,w,1950,1900,\n,w,1900,,\n"
    )
    assert [warning.where for warning in report.warnings] == ["Zeile 2", "Zeile 3", "Zeile 4", "Zeile 5"]
    assert stored_edges() == ["Otto Berg > Karl Berg"]
    assert stored_persons()[0][4:6] == ("1950", "„1900“")


def test_a_deleted_person_stays_deleted():
    persons_from(FAMILY)
    Person.objects.get(first_name="Anna").delete()
    assert changes(persons_from(FAMILY)) == NOTHING
    assert persons_from(FAMILY, restore_deleted=True).created["persons"] == 1
    assert stored_edges() == EDGES


def test_the_number_of_queries_does_not_grow_with_the_rows():
    def queries(name, count):
        rows = [[f"Karl {name}{n}", f"Karl {name}{n + 1}"] for n in range(count)]
        return count_queries(lambda: persons_from(as_csv([["Name", "Vater"], *rows]), name))

    assert queries("Berg", 3) == queries("Lind", 300)
