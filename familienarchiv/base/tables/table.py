"""Any spreadsheet file as rows whose cells are named by their meaning."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO

from familienarchiv.base.archives import check_size
from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.columns import Column, find_header, heading_key, recognise
from familienarchiv.base.tables.delimited import read_delimited
from familienarchiv.base.tables.grid import MAX_BYTES, Grid, clean, column_letter, one_line, unreadable
from familienarchiv.base.tables.workbooks import is_workbook, read_workbook

#: What a column can be besides a field.
AS_NOTE, LEFT_OUT = "note", "skip"
#: A text that is too long for one cell of an xlsx file goes on under "Text (+1)", "Text (+2)" …
_CONTINUATION = re.compile(r"(.+) \(\+\d+\)")
_WORDLIKE = re.compile(r"[^\W_]")
_TOTAL = re.compile(r"(?:summe|gesamt|insgesamt|anzahl|total|sum):?", re.IGNORECASE)
_DITTO = re.compile(
    r"""-? ?(?:["„“”〃]|'') ?-?|(?:ditt?o|dto|desgl|dgl|ebd|ebenda|s\. ?o|wie oben)\.?|d(?:o|ers|ies)\.""",
    re.IGNORECASE,
)


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """What a curator can say about a file. Everything is worked out or asked about where it is not given."""

    sheet: str = ""
    encoding: str = ""
    #: A field, `AS_NOTE` or `LEFT_OUT`, by heading or column letter.
    mapping: Mapping[str, str] = field(default_factory=dict)
    #: The first of the hundred years in which two-digit years fall.
    century_start: int | None = None
    #: "dmy" or "mdy", for dates like 3/4/1914.
    date_order: str = ""
    #: Whether rows come back whose records somebody has deleted since the last import.
    restore_deleted: bool = False
    #: By the key of a `Question`.
    answers: Mapping[str, str] = field(default_factory=dict)


@dataclass
class Row:
    number: int
    #: By field. A field for which the sheet has no column is absent.
    cells: dict[str, str]
    #: What has no field of its own, as "Heading: text".
    notes: list[str]
    #: The fields whose cell said "dito".
    repeated: set[str] = field(default_factory=set)

    def __getitem__(self, name: str) -> str:
        return self.cells.get(name, "")

    def line(self, name: str) -> str:
        return one_line(self[name])

    @property
    def where(self) -> str:
        return row_label(self.number)

    def keep(self, label: str, text: str) -> None:
        """The label is never translated: a second import must write the same notes in any language."""
        self.notes.append(f"{label}: {text}")

    def fitted(self, name: str, label: str, length: int, report: ImportReport) -> str:
        """The cell as one line. One that is too long is cut, and kept whole in the notes."""
        text = self.line(name)
        if len(text) <= length:
            return text
        self.keep(label, text)
        message = _("„%(label)s“ ist länger als %(length)d Zeichen und steht vollständig in den Notizen.")
        report.warn(self.where, message % {"label": label, "length": length})
        return text[: length - 1] + "…"

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Puts the row's number before a refusal."""
        try:
            yield
        except DomainError as error:
            raise DomainError(error.code, f"{self.where}: {error.message}") from error

    def all_notes(self) -> str:
        return "\n".join(filter(None, (self["notes"], *self.notes)))


@dataclass(frozen=True)
class Heading:
    letter: str
    text: str
    field: str
    sample: str
    #: Whether the text is the file's own, and not made up for a column without a heading.
    written: bool = True


@dataclass
class Table:
    headings: list[Heading]
    rows: list[Row]
    sheet: str
    sheets: list[str]
    encoding: str

    @property
    def fields(self) -> set[str]:
        return {heading.field for heading in self.headings} - {AS_NOTE, LEFT_OUT}


def row_label(number: int) -> str:
    return _("Zeile %(number)d") % {"number": number}


def read_grids(file: IO[bytes], columns: Sequence[Column], encoding: str = "") -> list[Grid]:
    """Every sheet that has anything in it."""
    check_size(file.seek(0, 2), MAX_BYTES)
    file.seek(0)
    data = file.read()

    def fit(rows: list[list[str]]) -> tuple[int, int]:
        index, known = find_header(rows, columns)
        width = len(rows[max(index, 0)]) if rows else 0
        return known, sum(len(row) == width for row in rows) if known or width > 1 else 0

    grids = read_workbook(data) if is_workbook(data) else [read_delimited(data, encoding, fit)]
    if grids := [grid for grid in grids if any(cell.strip() for row in grid.rows for cell in row)]:
        return grids
    raise unreadable(_("Die Datei ist leer."))


def read_table(
    file: IO[bytes], columns: Sequence[Column], options: TableOptions, report: ImportReport
) -> Table:
    grids = read_grids(file, columns, options.encoding)
    grid = _choose(grids, columns, options.sheet)
    for doubt in grid.doubts:
        report.warn(_("Datei"), doubt)
    for other in grids:
        if other is not grid and not options.sheet:
            message = _("Gelesen wird nur das Blatt „%(chosen)s“. Das Blatt „%(other)s“ bleibt außen vor.")
            report.warn(_("Datei"), message % {"chosen": grid.name, "other": other.name})
    start = find_header(grid.rows, columns).position
    header = [one_line(clean(cell)) for cell in grid.rows[start]] if start >= 0 else []
    lines = _lines(grid, start, header, report)
    headings = _headings(header, lines, columns, options.mapping)
    rows = _rows(lines, headings, {column.field for column in columns if column.ditto})
    return Table(list(headings.values()), rows, grid.name, [each.name for each in grids], grid.encoding)


def _choose(grids: list[Grid], columns: Sequence[Column], name: str) -> Grid:
    if not name:
        return max(grids, key=lambda grid: find_header(grid.rows, columns).known)
    for grid in grids:
        if grid.name == name:
            return grid
    raise unreadable(_("Ein Blatt „%(name)s“ gibt es in dieser Datei nicht.") % {"name": name})


def _lines(grid: Grid, start: int, header: list[str], report: ImportReport) -> dict[int, dict[int, str]]:
    """The filled cells below the header, by row number and column."""
    continued = {
        index: header.index(match[1])
        for index, heading in enumerate(header)
        if (match := _CONTINUATION.fullmatch(heading)) and match[1] in header
    }
    repeated_header = {index: heading for index, heading in enumerate(header) if heading}
    lines = {}
    for number, row in enumerate(grid.rows[start + 1 :], start + 2):
        raw = dict(enumerate(row))
        for index, first in continued.items():
            raw[first] = raw.get(first, "") + raw.pop(index, "")
        cells = {index: text for index, cell in raw.items() if cell and (text := clean(cell))}
        # A row without a letter or digit is empty, or a ruled line.
        if cells == repeated_header or not any(map(_WORDLIKE.search, cells.values())):
            continue
        label, *others = cells.values()
        if _TOTAL.fullmatch(label) and not any(char.isalpha() for cell in others for char in cell):
            report.warn(row_label(number), _("Die Zeile ist eine Summe und wird ausgelassen."))
            continue
        if grid.delimited and header and max(cells) >= len(header):
            message = _("Die Zeile hat mehr Zellen als die Kopfzeile. Bitte prüfe, ob etwas verrutscht ist.")
            report.warn(row_label(number), message)
        lines[number] = cells
    return lines


def _headings(
    header: list[str], lines: dict[int, dict[int, str]], columns: Sequence[Column], mapping: Mapping[str, str]
) -> dict[int, Heading]:
    samples = {index: cell for cells in reversed(lines.values()) for index, cell in cells.items()}
    texts = dict.fromkeys(samples, "") | {index: text for index, text in enumerate(header) if text}
    places = {heading_key(text): index for index, text in texts.items()}
    letters = {column_letter(index): index for index in texts}
    given = {}
    for name, meaning in mapping.items():
        if (place := letters.get(name, places.get(heading_key(name)))) is None:
            raise unreadable(_("Eine Spalte „%(name)s“ gibt es in dieser Tabelle nicht.") % {"name": name})
        given[place] = meaning
    found = {index: name for index, name in recognise(header, columns).items() if name not in given.values()}
    free = {column.field for column in columns}
    headings = {}
    for index in sorted(texts):
        meaning = (found | given).get(index, AS_NOTE)
        if meaning not in free and meaning != LEFT_OUT:
            meaning = AS_NOTE
        free.discard(meaning)
        letter = column_letter(index)
        text = texts[index][:200] or _("Spalte %(letter)s") % {"letter": letter}
        headings[index] = Heading(
            letter, text, meaning, one_line(samples.get(index, "")[:200]), bool(texts[index])
        )
    return headings


def _rows(lines: dict[int, dict[int, str]], headings: dict[int, Heading], ditto: set[str]) -> list[Row]:
    rows: list[Row] = []
    for number, cells in lines.items():
        row = Row(number, {}, [])
        for index, heading in headings.items():
            cell = cells.get(index, "")
            if heading.field in ditto and rows and _DITTO.fullmatch(cell):
                cell = rows[-1][heading.field]
                row.repeated.add(heading.field)
            if heading.field not in (AS_NOTE, LEFT_OUT):
                row.cells[heading.field] = cell
            elif heading.field == AS_NOTE and cell:
                row.keep(heading.text if heading.written else f"Spalte {heading.letter}", cell)
        if row.notes or any(row.cells.values()):
            rows.append(row)
    return rows
