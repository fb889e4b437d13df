"""Lists as families really keep them give the same right records on the page and by command."""

import datetime
import io
import json
from typing import NamedTuple

import pytest
from django.core.management import call_command

from familienarchiv.site.models import ImportRun
from person.models import Relationship
from tests.imports.sheets import (
    as_xlsx,
    cells,
    letters_in_short,
    persons_in_short,
    send,
    sheet,
    stored_edges,
    upload,
)
from tests.support import html

pytestmark = pytest.mark.django_db

DAY = "dd.mm.yyyy"


class Case(NamedTuple):
    content: str | bytes
    records: list[str]
    #: A word from each warning.
    warnings: tuple[str, ...] = ()
    questions: int = 0
    edges: tuple[str, ...] = ()


LETTERS = {
    "odd date cells": Case(
        as_xlsx([["Signatur", "Datum"], ["a", (45400, "d. mmm")], ["b", (1916, DAY)], ["c", "#VALUE!"]]),
        ["a | „18.4.“", "b | „30.3.1905“", "c | Ohne Datum | Datum: #VALUE!"],
        ("fehlt das Jahr", "Jahreszahl 1916", "#VALUE!"),
        questions=1,
    ),
    "the year beside a date without one": Case(
        as_xlsx(
            [["Jahr", "Datum", "Von"], [1917, (43600, "dd. mmm"), "Eva Roth"], ["", "2. Juni", "Eva Roth"]]
        ),
        ["15. Mai 1917 | Eva Roth >", "2. Juni 1917 | Eva Roth >"],
    ),
    "the year that Excel added": Case(
        as_xlsx([["Jahr", "Datum"], [1917, datetime.date(2019, 5, 15)]]),
        ["15. Mai 1917"],
        ("Jahr der Eingabe",),
        questions=1,
    ),
    "a formatted number and a comment": Case(
        as_xlsx([["Signatur", "Datum"], [(12, '"K-"000'), "1920"]], comments=[("B2", "nur geschätzt")]),
        ["K-012 | 1920 | Kommentar zu „Datum“: nur geschätzt"],
    ),
    "two header rows": Case(
        as_xlsx(
            cells("""
                Datum|Absender||Empfänger|
                |Name|Ort|Name|Ort
                1920|Eva Roth|Ulm|Max Roth|Kiel"""),
            merged=["A1:A2", "B1:C1", "D1:E1"],
        ),
        ["1920 | Eva Roth > Max Roth | Ulm | Empfänger Ort: Kiel"],
    ),
    "first names in columns of their own, under a title": Case(
        sheet("""
            |Postkarten
            |Datum|Von||Nach
            ||Vorname|Name|
            |1925|Lotte u. Hans|Roth|Frl. Erna Kurz"""),
        ["1925 | Hans Roth, Lotte Roth > Erna Kurz"],
    ),
    "years as subheadings": Case(
        sheet("""
            Datum|Von|Inhalt
            1941||
            5.1.|Eva Roth|Schnee
            |Eva Roth|Paket
            Feldpost 1942||
            Ostern|Max Roth|Urlaub
            Ohne Datum||
            |Max Roth|Zettel"""),
        [
            "1941 | Eva Roth > | Paket",
            "5. Januar 1941 | Eva Roth > | Schnee",
            "Ohne Datum | Max Roth > | Zettel",
            "Ostern 1942 | Max Roth > | Urlaub",
        ],
        ("„1941“", "„Feldpost 1942“", "„Ohne Datum“"),
    ),
    "a sheet named after its year, and last names first": Case(
        as_xlsx(cells("Tag|Monat|Von|An\n3|Jan.|Roth Max|Roth Eva\n|5|Kurz Otto|Roth Eva"), names=["1946"]),
        ["3. Januar 1946 | Max Roth > Eva Roth", "Mai 1946 | Otto Kurz > Eva Roth"],
    ),
    "headings in one's own words": Case(
        sheet(
            "Wann|wer hat geschrieben|an wen|Was|Absendeortt\n1920|Eva Roth|Max Roth|Grüße aus Ulm|Bad Ems"
        ),
        ["1920 | Eva Roth > Max Roth | Bad Ems | Grüße aus Ulm"],
    ),
    "columns judged by their cells": Case(
        sheet("Von|Absender|\n3.4.1920|Eva Roth|rot"), ["3. April 1920 | Eva Roth > | Spalte C: rot"]
    ),
    "dates under no heading": Case(
        sheet("|Von|An\n3.4.1920|Eva Roth|Max Roth"), ["3. April 1920 | Eva Roth > Max Roth"], ("Spalte A",)
    ),
    "words for the cell above": Case(
        sheet("""
            Nr|Von|An|Ort
            1|dito|Max Roth|Ulm
            2|Eva Roth|an dens.|daselbst
            3|dieselbe|siehe oben|-//-"""),
        [
            "1 | Ohne Datum | > Max Roth | Ulm | Von: dito",
            "2 | Ohne Datum | Eva Roth > Max Roth | Ulm",
            "3 | Ohne Datum | Eva Roth > Max Roth | Ulm",
        ],
        ("Zelle darüber ist leer",),
    ),
    "a place in the date": Case(
        sheet("Ort/Datum|Von\nBad Ems, den 2.5.1921|Eva Roth\n3.5.1921 in Ulm|Eva Roth\nKiel|Eva Roth"),
        [
            "2. Mai 1921 | Eva Roth > | Bad Ems",
            "3. Mai 1921 | Eva Roth > | Ulm",
            "Ohne Datum | Eva Roth > | Kiel",
        ],
    ),
    "a place with a number, and one without a date": Case(
        sheet("Datum|Von\nBerlin W 15, 3. Mai 1920|Eva Roth\nWien, o. D.|Eva Roth"),
        ["3. Mai 1920 | Eva Roth > | Berlin W 15", "Ohne Datum | Eva Roth > | Wien"],
    ),
    "names with commas and remarks": Case(
        sheet("""
            Datum|Von|An
            1920|Eva Roth, Ulm|Max Kurz, Lena Ott
            1921|Eva, Lena und Max|[Max Kurz]
            1922|Frau Eva Roth|Onkel Hans u. Tante Lotte in Kiel"""),
        [
            "1920 | Eva Roth > Lena Ott, Max Kurz | Von: Eva Roth, Ulm",
            "1921 | Eva, Lena, Max > Max Kurz | An: [Max Kurz]",
            "1922 | Eva Roth > Onkel Hans, Tante Lotte | An: Onkel Hans u. Tante Lotte in Kiel",
        ],
    ),
    "grandparents, a summary that runs on, unused numbers and a footer": Case(
        sheet("""
            lfd.|geschrieben am|wer schreibt|an wen|worum es geht
            1|1914|Opa Wilhelm|Oma|hat Blasen
            ||||und braucht Socken
            2|1915|Schwester Hildegard|Oma|Lazarett
            3||||
            insgesamt 2 Briefe||||"""),
        [
            "1 | 1914 | Opa Wilhelm > Oma | hat Blasen\nund braucht Socken",
            "2 | 1915 | Schwester Hildegard > Oma | Lazarett",
        ],
        ("Fortsetzung", "nur eine Nummer", "insgesamt 2 Briefe"),
    ),
    "a second list below, in another order": Case(
        sheet("""
            Von|An|Datum
            Eva Roth|Max Roth|1936
            Kiste 2 (Schuhkarton)||
            Datum|Absender|Zustand|Empfänger
            1950|Lena Ott|fleckig|Eva Roth"""),
        ["1936 | Eva Roth > Max Roth", "1950 | Lena Ott > Eva Roth | Zustand: fleckig"],
        ("Kiste 2", "neue Kopfzeile"),
    ),
}

PERSONS = {
    "days before 1900": Case(
        as_xlsx(
            [
                ["Name", "Geboren"],
                ["Max Roth", (-7000, DAY)],
                ["Eva Roth", (15, DAY)],
                ["Ida Roth", (60, DAY)],
            ]
        ),
        ["Eva /Roth/ * 15. Januar 1900", "Ida /Roth/ * „29.2.1900“", "Max /Roth/ * 30. Oktober 1880"],
        ("29.2.1900",),
    ),
    "dates that lost their format or their century": Case(
        as_xlsx(
            [
                ["Name", "Geboren"],
                ["Max Roth", 512],
                ["Eva Roth", 1300],
                ["Ida Roth", datetime.date(2129, 2, 1)],
            ]
        ),
        ["Eva /Roth/ * „1300“", "Ida /Roth/ * „1.2.2129“", "Max /Roth/ * „512“"],
        ("26.5.1901", "23.7.1903", "Zukunft"),
        questions=2,
    ),
    "two header rows": Case(
        sheet("""
            Name|Vorname|Geburt||Tod|
            ||Datum|Ort|Datum|Ort
            Roth|Max|1.2.1870|Ulm|3.4.1940|Kiel"""),
        ["Max /Roth/ * 1. Februar 1870 Ulm † 3. April 1940 Kiel"],
    ),
    "a parish register": Case(
        as_xlsx(
            cells("""
                Kind|||Vater||Mutter|
                Name|Vorname|geboren|Vorname|Name|Vorname|geb.
                Roth|Eva|1825|Jürgen|Roth|Ilse|Voss"""),
            merged=["A1:C1", "D1:E1", "F1:G1"],
        ),
        ["Eva /Roth/ * 1825", "Ilse geb. Voss", "Jürgen /Roth/"],
        edges=("Ilse Voss > Eva Roth", "Jürgen Roth > Eva Roth"),
    ),
    "subheadings and footers": Case(
        sheet("""
            Name|geboren
            Familie Ott|
            Max Ott|1870
            II. Generation|
            Töchter:|
            Eva Ott|1900
            Ida Ott|
            Anzahl: 3|
            Stand Juni 2020|"""),
        ["Eva /Ott/ * 1900", "Ida /Ott/", "Max /Ott/ * 1870"],
        ("Familie Ott", "II. Generation", "Töchter:", "Anzahl: 3", "Stand Juni 2020"),
    ),
    "what is not plainly a name": Case(
        sheet("""
            Name|geboren|Ehefrau|Eltern
            Die Roths|||
            Haus Lindenhof|||
            Max Roth|1870|Nonne|V: Uwe Roth, M: Eva Ott"""),
        [
            "Eva /Ott/",
            "Haus /Lindenhof/",
            "Max /Roth/ * 1870 | Eltern: V: Uwe Roth, M: Eva Ott\nVerheiratet mit: Nonne",
            "Uwe /Roth/",
        ],
        ("Die Roths", "kann auch eine Zwischenüberschrift", "V: Uwe", "„Nonne“ steht nur in den Notizen"),
        edges=("Eva Ott > Max Roth", "Uwe Roth > Max Roth"),
    ),
    "Name and Rufname": Case(sheet("Name|Rufname|geb.\nRoth|Max|1870"), ["Max /Roth/ * 1870"]),
    "Name, Vorname": Case(
        sheet("Name, Vorname|geb.|gest.\nRoth, Max|1870|1940"), ["Max /Roth/ * 1870 † 1940"]
    ),
    "geb. beside a star": Case(
        sheet("Name|Vorname|geb.|*|in|†|in\nRoth|Eva|Ott|1.2.1870|Ulm|1940|ebd."),
        ["Eva /Roth/ geb. Ott * 1. Februar 1870 Ulm † 1940 Ulm"],
    ),
    "place and date in one cell": Case(
        sheet("""
            Name|Geburtsort/Datum|gestorben (Datum, Ort)
            Max Roth|Ulm, 1.2.1870|3.4.1940 Frankfurt am Main
            Ida Roth|um 1875 in Kiel|als Kind"""),
        [
            "Ida /Roth/ * ca. 1875 Kiel † „als Kind“",
            "Max /Roth/ * 1. Februar 1870 Ulm † 3. April 1940 Frankfurt am Main",
        ],
        ("als Kind",),
    ),
    "day and year in two columns": Case(
        sheet("Name|Geburtstag|Geburtsjahr|Todestag|Todesjahr\nMax Roth|1.2.|1870|3. April|1940"),
        ["Max /Roth/ * 1. Februar 1870 † 3. April 1940"],
    ),
    "life dates": Case(
        sheet("Name|Lebensdaten\nMax Roth|1870 bis 1940\nEva Roth|1898-03\nIda Roth|?-1950\nUte Roth|-1951"),
        ["Eva /Roth/ * 1898 † 1903", "Ida /Roth/ † 1950", "Max /Roth/ * 1870 † 1940", "Ute /Roth/ † 1951"],
    ),
    "von and bis": Case(sheet("Name|von|bis\nMax Roth|1790|1860"), ["Max /Roth/ * 1790 † 1860"]),
    "the dead of the wars, and the living": Case(
        sheet("""
            Name|Gestorben
            Max Roth|verm. 1943
            Uwe Roth|gef. 1917 bei Arras
            Eva Roth|verst. 1960
            Ida Roth|†
            Ute Roth|lebt"""),
        [
            "Eva /Roth/ † 1960",
            "Ida /Roth/ †",
            "Max /Roth/ † „vermisst 1943“ | Gestorben: verm. 1943",
            "Ute /Roth/ | Gestorben: lebt",
            "Uwe /Roth/ † 1917 bei Arras | Gestorben: gef. 1917 bei Arras",
        ],
    ),
    "relatives with remarks": Case(
        sheet("""
            Name|Vater|Mutter|Ehepartner
            Max Roth|Uwe Roth † 1917|Eva Ott aus Ulm|kinderlos
            Ida Kurz, geb. Roth, verw. Voss|unehelich||I. Hans Voss II. Emil Kurz"""),
        [
            "Emil /Kurz/",
            "Eva /Ott/",
            "Hans /Voss/",
            "Ida /Kurz/ geb. Roth | Name: Ida Kurz, geb. Roth, verw. Voss\nVater: unehelich\n"
            "Verheiratet mit: I. Hans Voss II. Emil Kurz",
            "Max /Roth/ | Vater: Uwe Roth † 1917\nMutter: Eva Ott aus Ulm\nVerheiratet mit: kinderlos",
            "Uwe /Roth/ † 1917",
        ],
        ("† 1917", "aus Ulm", "unehelich", "II. Emil"),
        edges=("Emil Kurz ⚭ Ida Kurz", "Eva Ott > Max Roth", "Hans Voss ⚭ Ida Kurz", "Uwe Roth > Max Roth"),
    ),
}


def by_command(client, path, kind):
    out = io.StringIO()
    call_command(f"import_{kind}", path, "--json", stdout=out)
    return json.loads(out.getvalue()), None


def on_the_page(client, path, kind):
    page = html(upload(client, path.name, path.read_bytes()))
    run = ImportRun.objects.latest("created_at")
    assert run.kind == kind.upper()
    send(client, run.get_absolute_url(), {"confirm": ""})
    run.refresh_from_db()
    assert run.state == "DONE"
    return run.report, len({field["name"] for field in page.select("[name^=who-]")})


@pytest.mark.parametrize("way", [by_command, on_the_page])
@pytest.mark.parametrize(
    ("kind", "name"), [*(("letters", name) for name in LETTERS), *(("persons", name) for name in PERSONS)]
)
def test_a_list_gives_its_right_records(as_curator, tmp_path, kind, name, way):
    case, path = (LETTERS if kind == "letters" else PERSONS)[name], tmp_path / "liste"
    path.write_bytes(case.content.encode() if isinstance(case.content, str) else case.content)
    report, questions = way(as_curator, path, kind)
    assert (letters_in_short() if kind == "letters" else persons_in_short()) == case.records
    assert tuple(stored_edges()) == case.edges
    messages = [warning["message"] for warning in report["warnings"]]
    assert len(messages) == len(case.warnings), messages
    assert [word for word, message in zip(case.warnings, messages, strict=True) if word not in message] == []
    assert questions in (None, case.questions)
    again, _questions = by_command(as_curator, path, kind)
    assert not any([*again["created"].values(), *again["updated"].values()])


@pytest.mark.parametrize(
    ("cell", "question", "answer", "born"),
    [
        (1300, "small-number", "other", "23. Juli 1903"),
        (1300, "small-number", "shown", "1300"),
        (18000, "number", "other", "12. April 1949"),
        ((1916, DAY), "year-1916", "other", "1916"),
        ((1916, DAY), "year-1916", "shown", "30. März 1905"),
        ((datetime.date(2015, 3, 14), "dd.mm.yy"), "century", "other", "14. März 1915"),
        (datetime.date(2099, 2, 1), "future", "other", "1. Februar 1999"),
    ],
)
def test_the_answer_about_a_date_is_followed(as_curator, cell, question, answer, born):
    upload(as_curator, "a.xlsx", as_xlsx([["Name", "Geboren"], ["Max Roth", cell]]))
    send(
        as_curator,
        ImportRun.objects.get().get_absolute_url(),
        {f"who-date-{question}": answer, "confirm": ""},
    )
    assert persons_in_short() == [f"Max /Roth/ * {born}"]


def test_a_day_of_1905_among_its_like_is_not_asked_about(as_curator, tmp_path):
    days = [datetime.date(1903, 5, 1), datetime.date(1905, 3, 28), datetime.date(1905, 12, 1), "1914"]
    (tmp_path / "a").write_bytes(as_xlsx([["Nr", "Datum"], *enumerate(days)]))
    assert by_command(as_curator, tmp_path / "a", "letters")[0]["warnings"] == []
    assert letters_in_short()[1] == "1 | 28. März 1905"


def test_a_wedding_beside_a_spouse_and_a_second_marriage_in_the_next_row(as_curator, tmp_path):
    (tmp_path / "a").write_text(
        sheet("""
            Name|∞|Heirat
            Max Roth|∞ 1907 Ida Kurz|
            Uwe Roth|Eva Ott|1935
            |Ute Voss|4.6.1938""")
    )
    by_command(as_curator, tmp_path / "a", "persons")
    weddings = sorted(edge.since.label for edge in Relationship.objects.all())
    assert (len(stored_edges()), weddings) == (3, ["1907", "1935", "4. Juni 1938"])
