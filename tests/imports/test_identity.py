"""Which stored record a row is, and what the preview says before it changes one."""

import io

import pytest
from django.core.files.storage import default_storage
from django.core.management import call_command
from python_calamine import CalamineWorkbook

from document.models import Document
from familienarchiv.site.imports import views
from familienarchiv.site.models import ImportRun
from person.models import Person
from tests.factories import make_document, make_person
from tests.imports.sheets import (
    as_xlsx,
    cells,
    changes,
    letters_from,
    letters_in_short,
    persons_from,
    persons_in_short,
    send,
    sheet,
    upload,
    warned,
)
from tests.support import html, text_of

pytestmark = pytest.mark.django_db

HEADER = "Nr|Datum|Von|An|Inhalt\n"
MAX, EVA = "1|1.2.1916|Max Roth|Ida Roth|Front", "1|3.4.1951|Eva Kurz|Uwe Ott|Ferien"
BOTH = [
    "1 | 1. Februar 1916 | Max Roth > Ida Roth | Front",
    "3. April 1951 | Eva Kurz > Uwe Ott | Ferien | Signatur: 1",
]
WORKBOOK = as_xlsx(cells(HEADER + MAX), cells(HEADER + EVA), [["Legende"]], names=["Max", "Eva", "Rest"])
NOTHING = ({}, {})


def test_each_sheet_counts_from_one_by_command(tmp_path):
    path = tmp_path / "briefe.xlsx"
    path.write_bytes(WORKBOOK)
    for arguments in (["--sheet=Max"], ["--sheet=Eva"], ["--sheet=Max"], ["--sheet=Eva"]):
        call_command("import_letters", path, *arguments, stdout=io.StringIO())
    assert letters_in_short() == BOTH


def test_all_sheets_at_once(tmp_path):
    path, out = tmp_path / "briefe.xlsx", io.StringIO()
    path.write_bytes(WORKBOOK)
    call_command("import_letters", path, "--all-sheets", stdout=out)
    assert letters_in_short() == BOTH
    assert [line.partition(":")[0] for line in out.getvalue().splitlines()] == [
        "Max, Datei",
        "Eva, Zeile 2",
        "Neu",
    ]


def test_the_page_goes_on_to_the_next_sheet(as_curator, django_capture_on_commit_callbacks):
    upload(as_curator, "briefe.xlsx", WORKBOOK)
    with django_capture_on_commit_callbacks(execute=True):
        report = html(send(as_curator, ImportRun.objects.get().get_absolute_url(), {"confirm": ""}))
        link = report.select_one(".import-summary a.primary")
        assert text_of(link) == "Weiter mit dem Blatt „Eva“"
        send(as_curator, link["href"], {"confirm": ""})
    assert (letters_in_short(), ImportRun.objects.count()) == (BOTH, 2)
    assert default_storage.listdir("imports") == ([], [])


def test_another_file_of_the_same_name_is_asked_about_and_overwrites_nothing():
    letters_from(sheet(HEADER + MAX))
    assert "derselbe Brief?" in warned(letters_from(sheet(HEADER + EVA)))[0]
    assert letters_in_short() == BOTH
    assert [changes(letters_from(sheet(HEADER + row))) for row in (MAX, EVA)] == [NOTHING, NOTHING]
    assert changes(letters_from(sheet(HEADER + EVA.replace("3.4.", "4.4.")))) == ({}, {"documents": 1})


@pytest.mark.parametrize("signature", ["1", "B-1"])
def test_a_row_with_another_date_and_other_persons_updates_only_if_the_curator_says_so(signature):
    first, other = (sheet(HEADER + signature + row[1:]) for row in (MAX, EVA))
    letters_from(first)
    (key,) = letters_from(other, dry_run=True).preview.questions
    assert letters_from(other, answers={key: "same"}).updated["documents"] == 1
    assert letters_in_short() == [f"{signature} | 3. April 1951 | Eva Kurz > Uwe Ott | Ferien"]


def test_a_letter_entered_by_hand_is_not_filled_in_from_another_letter():
    make_document("Von Hand", "1890", [make_person("Emil Voss")], signature="1")
    assert changes(letters_from(sheet(HEADER + MAX)))[1] == {}


def test_a_second_box_between_the_same_two_does_not_move_the_dates_of_the_first():
    def box(year):
        return sheet(
            "Nr|Datum|Von|An\n" + "\n".join(f"{n}|{n}.5.{year}|Max Roth|Ida Roth" for n in (1, 2, 3))
        )

    letters_from(box(1915))
    assert changes(letters_from(box(1916))) == ({"documents": 3}, {})
    assert changes(letters_from(box(1915).replace("2.5.", "2.6."), "umbenannt.csv")) == ({}, {"documents": 1})


def test_a_row_that_is_put_in_moves_the_numbers_and_not_the_letters():
    def numbered(*days):
        return sheet(
            "Nr|Datum|Von\n" + "\n".join(f"{n}|{day}.5.1915|Max Roth" for n, day in enumerate(days, 1))
        )

    letters_from(numbered(3, 5, 9))
    fifth = Document.objects.get(signature="2")
    assert changes(letters_from(numbered(3, 4, 5, 9))) == ({"documents": 1}, {"documents": 2})
    assert Document.objects.get(signature="3") == fifth
    assert changes(letters_from(numbered(3, 4, 5, 9))) == NOTHING


def test_two_lists_of_persons_that_both_begin_with_a_karl():
    persons_from("Nr,Name,Geboren\n1,Karl Berg,1850\n2,Anna Berg,1855\n")
    assert changes(persons_from("Nr,Name,Geboren\n1,Karl Roth,1920\n2,Ida Kurz,1855\n")) == (
        {"persons": 2},
        {},
    )
    assert changes(persons_from("Nr,Name,Geboren\n1,Karl Rothe,1920\n2,Ida Kurz,1856\n")) == (
        {},
        {"persons": 2},
    )


def test_somebody_who_stands_in_a_list_twice_is_one_person():
    content = sheet("""
        Name|Geboren|Gestorben|Arbeit
        Max Roth|1.2.1870||Lehrling
        Max Roth|1.2.1870|1940|Tischler
        Eva Roth|1872||
        Eva Roth|1872||""")
    assert "wie in Zeile 2" in warned(persons_from(content))[0]
    assert persons_in_short() == [
        *["Eva /Roth/ * 1872"] * 2,
        "Max /Roth/ * 1. Februar 1870 † 1940 | Arbeit: Lehrling\nArbeit: Tischler",
    ]
    assert changes(persons_from(content)) == NOTHING


def differences(report):
    return [(each.record, each.label, each.old, each.new) for each in report.preview.differences]


def test_the_preview_has_old_and_new_values_of_persons_and_relationships():
    content = "Name,Geboren,Vater,Ehepartner,Heirat\nMax Roth,1870,Uwe Roth,Eva Ott,1900\n"
    persons_from(content)
    newer = content.replace("1870", "1871").replace("Uwe", "Jan").replace("1900", "1901")
    found = differences(persons_from(newer, dry_run=True))
    assert found[0] == ("Max Roth", "Geburtsdatum", "1870", "1871")
    assert (found[1][0], found[1][3], found[2][1:]) == ("Uwe Roth – Max Roth", "", ("Heirat", "1900", "1901"))
    assert Person.objects.get(first_name="Max").birth.year == 1870


def test_old_and_new_values_of_letters_on_the_page_and_by_command(as_curator, tmp_path, monkeypatch):
    text = "Wort " * 200
    letters_from(f"Signatur,Datum,An,Text\nB-1,1915,Eva Ott,{text}alt\n")
    newer = f"Signatur,Datum,An,Text\nB-1,1915,Ida Ott,{text}neu\n"
    monkeypatch.setattr(views, "_DIFFERENCES_SHOWN", 1)
    section = html(upload(as_curator, "liste.csv", newer)).select_one("#aenderungen")
    assert "An bisher Eva Ott danach Ida Ott" in text_of(section)
    file = io.BytesIO(as_curator.get(section.select_one("a[download]")["href"]).getvalue())
    old, new = CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()[2][3:]
    assert (old[-8:], new[-8:], len(new) < 100) == ("Wort alt", "Wort neu", True)
    (tmp_path / "liste.csv").write_text(newer)
    out = io.StringIO()
    call_command("import_letters", tmp_path / "liste.csv", "--dry-run", stdout=out)
    assert "An: „Eva Ott“ wird zu „Ida Ott“" in out.getvalue()
