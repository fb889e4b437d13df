"""Lists that release 0.1.0 has misread. `files/release-0.1.0.json` is what it stored of them."""

from pathlib import Path

import pytest
from django.core.management import call_command

from document.models import Document
from familienarchiv.site.models import ImportRun
from tests.imports.sheets import (
    as_xlsx,
    changes,
    letters_from,
    letters_in_short,
    persons_from,
    persons_in_short,
    send,
    stored_edges,
    upload,
    warned,
)
from tests.support import html, text_of

LETTERS = [
    ["Signatur", "Datum", "Von", "An", "Ort"],
    [(7, '"B-"0000'), "Ulm, 14.3.1915", "Eva Roth, Celle", "[Max Roth]", ""],
    [(8, '"B-"0000'), (-7000, "dd.mm.yyyy"), "derselbe", "Ida Kurz", "Kiel"],
    ["", "1916", "", "", ""],
    ["", "2.4.", "Ida Kurz", "Eltern", "Kiel"],
]
PERSONS = """Name;Lebensdaten;Vater;Ehepartner;Kinder
Familie Ott;;;;
Uwe Ott;1870 bis 1940;unehelich;I. Ute Voss II. Erna Lind;Jan
Lena Ott, verw. Senn;1901-1980;Uwe Ott;;
"""
NOTHING = ({}, {})


@pytest.fixture(autouse=True)
def _imported_then(db):
    call_command("loaddata", Path(__file__).parent / "files/release-0.1.0.json", verbosity=0)


def everything():
    return letters_in_short(), persons_in_short(), stored_edges()


def test_the_same_files_change_nothing():
    before = everything()
    assert "Celle /Eva Roth/" in before[1]
    for _again in range(2):
        reports = [letters_from(as_xlsx(LETTERS), "briefe.xlsx"), persons_from(PERSONS, "personen.csv")]
        assert [changes(report) for report in reports] == [NOTHING, NOTHING]
        assert all("--reread" in warned(report)[0] for report in reports)
    assert everything() == before


def test_a_changed_row_updates_its_record_and_a_new_row_is_read_right():
    rows = [LETTERS[0], [*LETTERS[1][:4], "Bad Ems"], *LETTERS[2:], ["B-9", "1917", "Ida Kurz, Kiel", "", ""]]
    assert changes(letters_from(as_xlsx(rows), "briefe.xlsx")) == ({"documents": 1}, {"documents": 1})
    assert "B-9 | 1917 | Ida Kurz > | Von: Ida Kurz, Kiel" in letters_in_short()
    rows[2] = [(8, '"B-"0000'), "1881", "Ida Kurz", "Ida Kurz", "Kiel"]
    assert changes(letters_from(as_xlsx(rows), "briefe.xlsx")) == ({}, {"documents": 1})
    assert Document.objects.get(signature="B-0008").date.label == "1881"


def test_reading_anew_corrects_the_records_and_makes_none_twice(as_curator):
    page = html(upload(as_curator, "briefe.xlsx", as_xlsx(LETTERS)))
    assert "nichts Neues" in text_of(page.select_one(".import-summary"))
    url = ImportRun.objects.get().get_absolute_url()
    page = html(send(as_curator, url, {"reread": "yes"}))
    assert "bisher 7 danach B-0007" in text_of(page.select_one("#aenderungen"))
    send(as_curator, url, {"confirm": ""})
    assert Document.objects.count() == 4
    assert (
        "B-0008 | 30. Oktober 1880 | Eva Roth > Ida Kurz | Kiel | Von: Eva Roth, Celle" in letters_in_short()
    )
    again = letters_from(as_xlsx(LETTERS), "briefe.xlsx")
    assert (changes(again), again.preview.misread) == (NOTHING, 0)

    persons_from(PERSONS, "personen.csv", reread=True)
    assert stored_edges() == [
        "Erna Lind ⚭ Uwe Ott",
        "Ute Voss ⚭ Uwe Ott",
        "Uwe Ott > Jan",
        "Uwe Ott > Lena Ott",
    ]
    assert changes(persons_from(PERSONS, "personen.csv")) == NOTHING


def test_a_preview_made_then_is_made_anew(as_curator):
    upload(as_curator, "neu.csv", "Von,An\nEva Roth,Max Roth")
    run = ImportRun.objects.get()
    del run.preview["newcomers"]
    run.save()
    send(as_curator, run.get_absolute_url(), {"confirm": ""})
    run.refresh_from_db()
    assert (run.state, "newcomers" in run.preview) == ("PREVIEW", True)
