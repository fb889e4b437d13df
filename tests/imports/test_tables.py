import datetime
import io
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from document.catalogue.columns import letter_columns
from familienarchiv.base.archives import Archive
from familienarchiv.base.errors import DomainError
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables import table as tables
from familienarchiv.base.tables.grid import MAX_ROWS, clean
from familienarchiv.base.tables.table import TableOptions, read_table
from familienarchiv.base.tables.writing import write_csv, write_xlsx
from tests.imports.sheets import as_csv, as_ods, as_xlsx, as_zip, letters_from, stored_letters, warned
from tests.support import raises_code

HEADER = ["Signatur", "Datum", "Von", "An", "Text"]
BODY = [
    ["1", "14.3.1914", "Müller, Käthe", "Jörg Weiß", 'Grüße; „bald“, "sehr"\nDeine Käthe'],
    ["2", "1915", "Jörg Weiß", "Müller, Käthe", "Schön"],
]
ROWS = [HEADER, *BODY]
TYPED = [HEADER, [1, datetime.date(1914, 3, 14), *BODY[0][2:]], [2, 1915, *BODY[1][2:]]]
SAVED = {
    **{
        f"{encoding} {delimiter!r}": as_csv(ROWS, delimiter).encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")
        for delimiter in ",;\t"
    },
    "mac": as_csv(ROWS).replace("\r\n", "\r").encode("mac_roman"),
    "sep line": ("sep=;\r\n" + as_csv(ROWS, ";")).encode("cp1252"),
    "title and empty rows": as_csv(
        [["Briefe, Kiste 1"], [], HEADER, ["---"] * 5, [""] * 5, BODY[0], HEADER, BODY[1]], ";"
    ),
    "padded": as_csv([[f" {cell}\xa0" for cell in row] for row in ROWS]),
    "spaces around quotes": as_csv(ROWS).replace(',"Müller, Käthe",', ', "Müller, Käthe" ,'),
    "other headings": as_csv(
        [["NR.", "Datum (TT.MM.JJJJ)", "Absender/in", "empfaenger", "Abschrift:"], *BODY]
    ),
    "english": as_csv([["Reference", "Date", "From", "To", "Transcript"], *BODY]),
    "exported numbers": as_csv(ROWS).replace("1915", "1915.0").replace("14.3.1914", "1914-03-14 00:00:00"),
    "xlsx": as_xlsx(TYPED),
    "xlsx with a margin": as_xlsx([["Omas Briefe"], [], *[["", *row] for row in TYPED]]),
    "ods": as_ods(TYPED),
    "xls": (Path(__file__).parent / "letters.xls").read_bytes(),
}


def read(content, **options):
    report = ImportReport()
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return read_table(file, letter_columns(), TableOptions(**options), report), report


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same_letters(db, way):
    assert len(letters_from(SAVED[way]).warnings) == (way == "mac")
    assert [(row[0], *row[2:5], *row[6:8]) for row in stored_letters()] == [
        ("1", "14. März 1914", ["Käthe Müller"], ["Jörg Weiß"], BODY[0][4], ""),
        ("2", "1915", ["Jörg Weiß"], ["Käthe Müller"], "Schön", ""),
    ]


@pytest.mark.parametrize(
    ("cells", "options", "labels"),
    [
        (
            [(datetime.date(1914, 3, 1), "mmm-yy"), (datetime.date(1914, 1, 1), "yyyy")],
            {},
            ["März 1914", "1914"],
        ),
        (
            [datetime.date(1914, 3, 1), 1914.0, "1.914", "1\xa0914", "1.914E+03"],
            {},
            ["1. März 1914", *["1914"] * 4],
        ),
        (["14.3.14", "3.5.98"], {}, ["„14.3.14“", "„3.5.98“"]),
        (["14.3.14", "3.5.98"], {"century_start": 1850}, ["14. März 1914", "3. Mai 1898"]),
        (["3/4/1914", "4/4/1914"], {}, ["„3/4/1914“", "4. April 1914"]),
        (["3/4/1914"], {"date_order": "mdy"}, ["4. März 1914"]),
        (["3/4/1914", "3/14/1914"], {}, ["4. März 1914", "14. März 1914"]),
        (["3/4/1914", "14/3/1914"], {}, ["3. April 1914", "14. März 1914"]),
        ([5187, "kurz vor Tisch"], {}, ["„5187“", "„kurz vor Tisch“"]),
    ],
)
def test_dates_are_read_for_what_they_are(db, cells, options, labels):
    report = letters_from(as_xlsx([["Nr", "Datum"], *enumerate(cells)]), **options)
    assert [row[2] for row in stored_letters()] == labels
    assert len(report.warnings) == sum(label.startswith("„") for label in labels)


def test_unknown_columns_are_notes_and_can_be_assigned():
    content = "Datum;Kiste;Wer schrieb\n1914;rot;Anna;übrig\n"
    table, report = read(content)
    assert table.rows[0].notes == ["Kiste: rot", "Wer schrieb: Anna", "Spalte D: übrig"]
    assert "verrutscht" in warned(report)[0]
    table, _report = read(content, mapping={"wer schrieb": "senders", "B": "skip", "D": "skip"})
    assert (table.rows[0].cells, table.rows[0].notes) == ({"date": "1914", "senders": "Anna"}, [])


def test_a_row_of_totals_is_left_out():
    table, report = read("Nr,Datum\n1,1914\nSumme:,1914\n")
    assert (len(table.rows), warned(report)) == (
        1,
        ["Zeile 3: Die Zeile ist eine Summe und wird ausgelassen."],
    )


def test_hand_typed_quotation_marks_and_ditto():
    table, _report = read('Titel\tVon\n"Der Sohn" ist da\tAnna\nZwei\tdito\n')
    assert [row.cells for row in table.rows] == [
        {"title": '"Der Sohn" ist da', "senders": "Anna"},
        {"title": "Zwei", "senders": "Anna"},
    ]


def test_the_sheet_with_the_list_is_read_and_the_others_are_named():
    content = as_xlsx([["Hinweise zur Liste"]], TYPED)
    table, report = read(content)
    assert (table.sheet, len(table.rows)) == ("Sheet2", 2)
    assert "„Sheet1“" in warned(report)[0]


def test_an_unusual_code_page_is_found_and_reported():
    table, report = read("Von;Ort\nMüller;Białystok\n".encode("cp1250"))
    assert table.rows[0]["place"] == "Białystok"
    assert "Windows-1250" in warned(report)[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "leer"),
        ('Von,Text\nAnna,"Liebe\nMutter', "Zeile 2"),
        (as_xlsx(TYPED)[:-200], "beschädigt"),
        (SAVED["xls"][:900], "beschädigt"),
        (as_zip({"word/document.xml": "<a/>"}), "keine Tabelle"),
        (b"%PDF-1.7\n", "keine Tabelle"),
    ],
    ids=["empty", "open quote", "cut xlsx", "cut xls", "docx", "pdf"],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(content, cause):
    with raises_code("UNREADABLE_FILE") as caught:
        read(content)
    assert cause in caught.value.message


def test_limits(monkeypatch):
    one_far_cell = as_xlsx([HEADER, *[[]] * MAX_ROWS, [""] * 16_000 + ["x"]])
    cell = '<table:table-cell table:number-columns-repeated="99" office:value-type="float" office:value="1"/>'
    repeated = as_zip({"content.xml": f'<table:table-row table:number-rows-repeated="90000">{cell}'})
    for content in (one_far_cell, repeated, "Von\n" + "a\n" * MAX_ROWS, "Von" + ",x" * 200):
        with raises_code("FILE_TOO_LARGE"):
            read(content)
    with raises_code("FILE_TOO_LARGE"):
        Archive(io.BytesIO(as_zip({"a": bytes(600), "b": bytes(600)})), max_bytes=1000)
    monkeypatch.setattr(tables, "MAX_BYTES", 10)
    with raises_code("FILE_TOO_LARGE"):
        read(as_csv(ROWS))


@settings(max_examples=60)
@given(
    st.lists(
        st.text(st.sampled_from("=+-@'\",; \n\tä<r>/_x0D😀"), max_size=8) | st.text(), min_size=1, max_size=5
    )
)
def test_what_is_written_is_read_back(cells):
    rows = [[str(number), cell] for number, cell in enumerate([*cells, "<r>x</r>", "_x000D_"])]
    as_text, as_workbook = io.BytesIO(), io.BytesIO()
    write_csv(as_text, ["Signatur", "Text"], rows)
    write_xlsx(as_workbook, ["Signatur", "Text"], rows, name="Liste")
    for out in (as_text, as_workbook):
        table, _report = read(out.getvalue())
        assert [row["transcription"] for row in table.rows] == [clean(cell) for _number, cell in rows]


@settings(max_examples=150)
@given(
    st.sampled_from(["xlsx", "ods", "xls", "utf-16 ';'", "cp1252 ','"]),
    st.integers(0, 10**4),
    st.binary(max_size=4),
)
def test_a_damaged_file_never_crashes_the_reader(way, position, noise):
    position %= len(SAVED[way])
    try:
        table, _report = read(SAVED[way][:position] + noise + SAVED[way][position + 1 :])
    except DomainError as error:
        assert error.code in ("UNREADABLE_FILE", "FILE_TOO_LARGE")  # noqa: PT017
    else:
        assert len(table.rows) <= 5
