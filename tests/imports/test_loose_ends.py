"""Gaps, shorthand and asides in a list give no more than they say."""

import uuid

import pytest

from document.models import Document, TextSource
from document.queries.transcription import current_transcription
from document.services.transcription import write_version
from document.transcript.blocks import Block, Region
from person.models import Person
from tests.imports.sheets import (
    changes,
    letters_from,
    letters_in_short,
    persons_from,
    persons_in_short,
    sheet,
    stored_edges,
    warned,
)

pytestmark = pytest.mark.django_db

NOTHING = ({}, {})


@pytest.mark.parametrize(
    ("content", "letters"),
    [
        (
            "Nr|Tag|Monat|Jahr|Von\n1|7||1916\n2|1|?|1916\n3|?|5|1916\n4|2|3|\n5|2|3|1916",
            [
                "1 | 1916 | Tag: 7",
                "2 | 1916 | Tag: 1\nMonat: ?",
                "3 | Mai 1916 | Tag: ?",
                "4 | „2.3.“",
                "5 | 2. März 1916",
            ],
        ),
        ("Nr|Datum|Ort\nMärz 1915||\n1|7.|-", ["1 | „7.“"]),
        (
            "Nr|Datum|Ort\n|1915|\n1|3.3.|Ulm\n2|4.1.1916|Ulm\n3|9.2.|Ulm\n4||Ulm\n|1917|\n5|1.6.|Ulm",
            [
                "1 | 3. März 1915 | Ulm",
                "2 | 4. Januar 1916 | Ulm",
                "3 | 9. Februar 1915? | Ulm",
                "4 | 1915? | Ulm",
                "5 | 1. Juni 1917 | Ulm",
            ],
        ),
        (
            "Datum|Wer an wen\n1961|Hans Beck an Eva Thiel\n1962|Eva Thiel -> Hans Beck",
            ["1961 | Hans Beck > Eva Thiel", "1962 | Eva Thiel > Hans Beck"],
        ),
        (
            "Datum|Von|Ort\n1.5.1940 Antwort|Hans Kolb an Bord der Bremen|\nUlm, 2.5.1940|Deine Anna|",
            [
                "1. Mai 1940 | Hans Kolb > | Datum: 1.5.1940 Antwort\nVon: Hans Kolb an Bord der Bremen",
                "2. Mai 1940 | Anna > | Ulm",
            ],
        ),
        ("Datum|Absender/Empfänger\n1961|Hans Beck / Eva Thiel", ["1961 | Hans Beck > Eva Thiel"]),
        (
            "Datum|Von\n1961|Hans Beck / Eva Thiel\n1962|Hans Beck, Frankfurt an der Oder",
            ["1961 | Eva Thiel, Hans Beck >", "1962 | Hans Beck > | Von: Hans Beck, Frankfurt an der Oder"],
        ),
        (
            "Datum|Von|An\n1961|Hans Beck|seine Frau\n1962|Käthes Bruder Emil|Mutter: Eva Thiel",
            [
                "1961 | Hans Beck > Frau von Hans Beck",
                "1962 | Bruder Emil > Eva Thiel | Von: Käthes Bruder Emil\nAn: Mutter: Eva Thiel",
            ],
        ),
    ],
)
def test_letters(content, letters):
    letters_from(sheet(content))
    assert letters_in_short() == letters
    assert changes(letters_from(sheet(content))) == NOTHING


@pytest.mark.parametrize("dates", [("", "", "", ""), ("1.2.15", "3.4.15", "5.6.16", "7.8.16")])
def test_a_list_of_the_same_name_and_persons_without_readable_dates_overwrites_nothing(dates):
    rows = "Nr|Datum|Von|Inhalt\n1|{}|Max Roth|{}\n2|{}|Max Roth|{}"
    letters_from(sheet(rows.format(dates[0], "Schnee", dates[1], "Paket")))
    report = letters_from(sheet(rows.format(dates[2], "Urlaub", dates[3], "Lazarett")))
    assert (changes(report), len(report.preview.questions)) == (({"documents": 2}, {}), 2)


@pytest.mark.parametrize(
    ("content", "person"),
    [
        ("Name|Geburtstag|Geburtsjahr\nMax Roth|7.|1880", "Max /Roth/ * 1880 | Geboren: 7."),
        *(
            (f"Name|Gestorben\nMax Roth|{cell}", f"Max /Roth/ † „{cell}“ | Gestorben: {cell}")
            for cell in ("für tot erklärt 1950", "verm. gef. 1944")
        ),
        ("Name|Geboren\nIch (Eva Roth)|1949", "Eva /Roth/ * 1949 | Name: Ich (Eva Roth)"),
    ],
)
def test_a_person(content, person):
    persons_from(sheet(content))
    assert persons_in_short() == [person]


@pytest.mark.parametrize(
    "cell", ["Sohn des Schmieds August Lenz und der Marie Ott", "Vater: August Lenz, Mutter: Marie Ott"]
)
def test_what_stands_ahead_of_a_parent_is_no_first_name(cell):
    persons_from(sheet(f"Name|Eltern\nMax Lenz|{cell}"))
    assert stored_edges() == ["August Lenz > Max Lenz", "Marie Ott > Max Lenz"]
    assert Person.objects.get(first_name="Max").notes == f"Eltern: {cell}"


def test_other_rows_find_somebody_by_what_they_were_called():
    content = sheet("""
        Name|Vorname|Vater|Mutter
        Roth|Friedrich (Fritz)||
        Roth|Margarete gen. Gretchen||
        Roth|Ida (Zwilling)|Fritz|Gretchen Roth""")
    persons_from(content)
    assert stored_edges() == ["Friedrich Roth > Ida Roth", "Margarete Roth > Ida Roth"]
    assert sorted(Person.objects.values_list("other_names", flat=True)) == ["", "Fritz", "Gretchen"]
    assert changes(persons_from(content)) == NOTHING


def test_a_father_without_his_suffix_and_twins_in_one_row_are_pointed_out():
    content = "Name|Vater\nKarl Vogt sen.|\nUwe Vogt|Karl Vogt\nZwillinge Max und Moritz Amm|"
    warnings = " ".join(warned(persons_from(sheet(content))))
    assert "Vielleicht ist aber gemeint: Karl Vogt sen." in warnings
    assert "genau eine Person" in warnings


def test_a_last_name_written_once_holds_for_the_rows_below_if_the_curator_says_so():
    content = sheet("Name|Vorname|Vater\nBrandt|Uwe|\n|Sven|Uwe\n|Maike|Uwe")
    assert persons_from(content, dry_run=True).preview.questions["last-name-above"].rows == [3, 4]
    persons_from(content, answers={"last-name-above": "above"})
    assert stored_edges() == ["Uwe Brandt > Maike Brandt", "Uwe Brandt > Sven Brandt"]
    assert changes(persons_from(content)) == NOTHING


def test_a_bride_is_no_wife_and_a_grandson_no_son():
    content = (
        "Name|Ehepartner|Kinder\nMax Kolb|Braut Lotte Senn|Enkel: Tim\nUwe Kolb||Sohn Peter, Tochter Ute"
    )
    persons_from(sheet(content))
    assert stored_edges() == ["Uwe Kolb > Peter", "Uwe Kolb > Ute"]
    assert (
        Person.objects.get(first_name="Max").notes == "Verheiratet mit: Braut Lotte Senn\nKinder: Enkel: Tim"
    )


@pytest.mark.parametrize(
    ("source", "text"), [(TextSource.RECOGNISED, "Liebe Mutter"), (TextSource.TYPED, "Lube Multer")]
)
def test_the_text_in_a_list_replaces_only_a_draft_that_nobody_has_touched(source, text):
    letters_from("Nr,Text,Datum\n1,,1915\n")
    letter, blocks = Document.objects.get(), [Block("Lube Multer", Region(uuid.uuid4(), 0, 0, 1, 1))]
    write_version(None, letter, current_transcription(letter), blocks, source=source, unchecked=True)
    letters_from("Nr,Text,Datum\n1,Liebe Mutter,1915\n")
    assert Document.objects.get().transcription == text
