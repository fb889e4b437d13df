"""A cell is what the spreadsheet shows, and no file takes more memory than its limits allow."""

import io
import random
import re
import tracemalloc
import zipfile
from functools import partial
from pathlib import Path

import pytest
import xlsxwriter
from django.core.management import call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from document.catalogue.columns import letter_columns
from familienarchiv.base.errors import DomainError
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.formats.number_formats import Epoch, show_number, show_text
from familienarchiv.base.tables.table import TableOptions, read_table
from familienarchiv.base.tables.workbooks import read_workbook
from tests.fuzzing import assert_grows_in_step, mutations, results
from tests.imports.sheets import as_csv, as_ods, as_xlsx, as_zip, letters_from, persons_from, upload
from tests.imports.test_ordinary_lists import LETTERS, PERSONS
from tests.support import html, raises_code, text_of

#: One workbook of our own, as LibreOffice saves it in each format.
SAVED = {path.suffix: path.read_bytes() for path in (Path(__file__).parent / "files").glob("shown.*")}


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_every_format_gives_what_the_cells_show(suffix):
    (grid,) = read_workbook(SAVED[suffix])
    assert grid.rows[1:] == [
        ["B-0007", "3.4.1880", "Karl Berg"],
        ["1.10", "15.1.1900", "Karl Berg"],
        ["1.5", "3/1914", "Karl Berg"],
        ["1234", "14.3.", "Ida Kurz"],
        ["001/2", "28.3.1905", ""],
        ["K x1", "14.3.1914", ""],
        ["9", "14.3.2015", ""],
        ["10", "um 1914", ""],
        ["11", "#DIV/0!", ""],
    ]
    assert grid.comments == {(2, 1): "vom Stempel\nabgelesen", (4, 2): "https://example.org/a"}
    assert grid.typed == {(5, 1): "1914", (7, 1): "14.3.15"}
    assert grid.doubts == ["Das Blatt „Versteck“ ist ausgeblendet und bleibt außen vor."]


@pytest.mark.parametrize(
    ("value", "code", "epoch", "shown"),
    [
        (1, "dd.mm.yyyy", Epoch.EXCEL, "1.1.1900"),
        (1, "dd.mm.yyyy", Epoch.LIBRE_OFFICE, "31.12.1899"),
        (60, "dd.mm.yyyy", Epoch.LIBRE_OFFICE, "28.2.1900"),
        (61, "dd.mm.yyyy", Epoch.EXCEL, "1.3.1900"),
        (0, "dd.mm.yyyy", Epoch.MAC, "1.1.1904"),
        (5187.5, "[$-407]d/m/yyyy\\ hh:mm;@", Epoch.EXCEL, "14.3.1914 12:00"),
        (5187, "mmmm", Epoch.EXCEL, "März"),
        (1.5, "[h]:mm", Epoch.EXCEL, "36:00"),
        (10**10, "dd.mm.yyyy", Epoch.EXCEL, "10000000000"),
        (3041880, "00\\.00\\.0000", Epoch.EXCEL, "03.04.1880"),
        (12345, '"Nr. "00', Epoch.EXCEL, "Nr. 12345"),
        (0.256, "0.0%", Epoch.EXCEL, "25.6%"),
        (-2.5, '[Red]0.00 "Mark"', Epoch.EXCEL, "-2.50 Mark"),
        (1914, '"um "General', Epoch.EXCEL, "um 1914"),
        (1914, "@", Epoch.EXCEL, "1914"),
    ],
)
def test_number_formats(value, code, epoch, shown):
    assert show_number(value, code, epoch).text == shown


def filled_down():
    return as_xlsx([["Von", "Text"], *[["Anna Berg", "Liebe Mutter " * 2400]] * 4000])


def sparse_sheets():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as workbook:
        for _number in range(100):
            workbook.add_worksheet().write(14_000, 199, "x")
    return out.getvalue()


def repeated_in_ods():
    cell = f"<table:table-cell><text:p>{'Liebe Mutter ' * 2400}</text:p></table:table-cell>"
    row = f'<table:table-row table:number-rows-repeated="90000">{cell}</table:table-row>'
    return as_zip({"content.xml": f"<table:table>{row}</table:table>"})


def merged_down():
    rows = [["Von", "Text"], ["Anna Berg", "Liebe Mutter " * 2400], *[["Anna Berg"]] * 4000]
    return as_xlsx(rows, merged=["B2:B4000"])


def ditto_down():
    return ("Von;Inhalt\nAnna Berg;" + "Liebe Mutter " * 24_000 + "\nAnna Berg;dto." * 400).encode()


@pytest.mark.parametrize(
    ("make", "cause"),
    [(make, "Zeichen") for make in (filled_down, repeated_in_ods, merged_down, ditto_down)]
    + [(sparse_sheets, "Zellen")],
)
def test_a_small_file_that_stands_for_gigabytes_is_refused_in_little_memory(make, cause):
    file = io.BytesIO(make())
    tracemalloc.start()
    try:
        with raises_code("FILE_TOO_LARGE") as caught:
            read_table(file, letter_columns(), TableOptions(), ImportReport())
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert cause in caught.value.message
    assert peak < 50 * 1024**2


def test_the_page_and_the_commands_refuse_such_a_file(as_curator, tmp_path):
    (tmp_path / "a.ods").write_bytes(repeated_in_ods())
    for command in ("import_letters", "import_persons"):
        with raises_code("FILE_TOO_LARGE"):
            call_command(command, tmp_path / "a.ods")
    page = html(upload(as_curator, "a.ods", repeated_in_ods()))
    assert "nach unten kopiert" in text_of(page.select_one(".notice.error"))


def read_or_refuse(data):
    try:
        read_table(io.BytesIO(data), letter_columns(), TableOptions(), ImportReport())
    except DomainError as error:
        return error.code
    return "read"


def spoilt(data, chance):
    """With a few bytes or numbers changed, or a piece moved."""
    for _change in range(chance.randint(1, 3)):
        place, numbers = chance.randrange(len(data)), list(re.finditer(rb'(?<=[">])\d+', data))
        if numbers and chance.random() < 0.5:
            number = chance.choice(numbers)
            other = chance.choice([b"", b"0", b"-1", b"99999", b"1e400", b"nan", b"9" * 30, b"x"])
            data = data[: number.start()] + other + data[number.end() :]
        elif chance.random() < 0.7:
            data = (
                data[:place]
                + chance.choice([b"\x00", b"\xff", b"\x01", chance.randbytes(1)])
                + data[place + 1 :]
            )
        else:
            data = data[:place] + data[chance.randrange(len(data)) :][:40] + data[place + 40 :]
    return data


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_a_spoilt_workbook_is_read_or_refused_with_a_code(suffix):
    chance, outcomes = random.Random(suffix), set()
    for _attempt in range(250):
        if suffix == ".xls":
            outcomes.add(read_or_refuse(spoilt(SAVED[suffix], chance)))
            continue
        # Inside the ZIP, or its checksum would stop every attempt.
        with zipfile.ZipFile(io.BytesIO(SAVED[suffix])) as archive:
            parts = {
                name: archive.read(name) for name in archive.namelist() if re.match("xl/[wsc_]|content", name)
            }
        name = chance.choice(sorted(parts))
        outcomes.add(read_or_refuse(as_zip(parts | {name: spoilt(parts[name], chance)})))
    assert {"read", "UNREADABLE_FILE"} <= outcomes <= {"read", "UNREADABLE_FILE", "FILE_TOO_LARGE"}


def test_fuzzed_lists_are_imported_or_refused_with_a_code(db):
    for importer, cases in ((letters_from, LETTERS), (persons_from, PERSONS)):
        samples = [case.content.encode() for case in cases.values() if isinstance(case.content, str)]
        reports = list(results(partial(importer, dry_run=True), mutations(samples, 150)))
        assert sum(bool(report.created.total()) for report in reports) > 75


@pytest.mark.parametrize(
    "save", [lambda rows: as_csv(rows).encode(), as_xlsx, as_ods], ids=["csv", "xlsx", "ods"]
)
def test_reading_a_table_takes_time_in_step_with_its_rows(save):
    rows = [["1915", "", ""], ["14.3.", "Eva Roth", "Gruß"], ["", "", "und Kuss"], ["Datum", "Von", "Inhalt"]]
    assert_grows_in_step(read_or_refuse, lambda count: save([rows[-1], *rows * count]), 20)


FORMAT_PIECES = [*'0#?.,%@;/\\"_*[] dmyhs', "General", "E+", "AM/PM", "[h]", "[$-407]", "yyyy", "B-"]


@settings(max_examples=300)
@given(st.floats(), st.lists(st.sampled_from(FORMAT_PIECES), max_size=8).map("".join), st.sampled_from(Epoch))
def test_any_format_shows_any_number(value, code, epoch):
    assert len(show_number(value, code, epoch).text) < 200
    assert "Ulm" in show_text("Ulm", code)
