"""One row of headings, and every row below it an entry."""

import re
from collections.abc import Mapping, Sequence
from typing import IO

from familienarchiv.base.errors import DomainError
from familienarchiv.base.tables.columns import AS_NOTE, LEFT_OUT, Column, find_header, heading_key, recognise
from familienarchiv.base.tables.earlier.workbooks import read_workbook
from familienarchiv.base.tables.grid import Grid, clean, column_letter, one_line
from familienarchiv.base.tables.rows import Heading, Row
from familienarchiv.base.tables.table import Table, TableOptions, read_grids
from familienarchiv.base.tables.workbooks import is_workbook

_CONTINUATION = re.compile(r"(.+) \(\+\d+\)")
_DITTO = re.compile(
    r"""-? ?(?:["„“”〃]|'') ?-?|(?:ditt?o|dto|desgl|dgl|ebd|ebenda|s\. ?o|wie oben)\.?|d(?:o|ers|ies)\.""",
    re.IGNORECASE,
)


def earlier_table(file: IO[bytes], columns: Sequence[Column], options: TableOptions, sheet: str) -> Table:
    """Only for a file that `read_table` has found to be within the limits."""
    grid = _grid(file, columns, options.encoding, sheet)
    start = find_header(grid.rows, columns).position
    header = [one_line(clean(cell)) for cell in grid.rows[start]] if start >= 0 else []
    continued = {
        index: header.index(match[1])
        for index, heading in enumerate(header)
        if (match := _CONTINUATION.fullmatch(heading)) and match[1] in header
    }
    lines = {}
    for number, row in enumerate(grid.rows[start + 1 :], start + 2):
        raw = dict(enumerate(row))
        for index, first in continued.items():
            raw[first] = raw.get(first, "") + raw.pop(index, "")
        if any(char.isalnum() for cell in raw.values() for char in cell) and row != grid.rows[start]:
            lines[number] = {index: text for index, cell in raw.items() if (text := clean(cell))}
    filled = {index for cells in lines.values() for index in cells}
    headings = _headings(dict.fromkeys(filled, "") | dict(enumerate(header)), columns, options.mapping)
    rows = _rows(lines, headings, {column.field for column in columns if column.ditto})
    return Table(list(headings.values()), rows, sheet, [sheet], grid.encoding)


def _grid(file: IO[bytes], columns: Sequence[Column], encoding: str, sheet: str) -> Grid:
    file.seek(0)
    data = file.read()
    try:
        grids = read_workbook(data) if is_workbook(data) else read_grids(file, columns, encoding)
    except DomainError:  # That release cannot have imported this file.
        grids = []
    return next((grid for grid in grids if grid.name == sheet), Grid([]))


def _headings(
    texts: dict[int, str], columns: Sequence[Column], mapping: Mapping[str, str]
) -> dict[int, Heading]:
    places = {heading_key(text): index for index, text in texts.items()}
    letters = {column_letter(index): index for index in texts}
    given = {letters.get(name, places.get(heading_key(name))): meaning for name, meaning in mapping.items()}
    found = recognise([texts.get(index, "") for index in range(max(texts, default=-1) + 1)], columns)
    free = {column.field for column in columns}
    headings = {}
    for index, text in sorted(texts.items()):
        meaning = given.get(index) or (found.get(index) if found.get(index) not in given.values() else None)
        if not meaning or (meaning not in free and meaning != LEFT_OUT):
            meaning = AS_NOTE
        free.discard(meaning)
        letter = column_letter(index)
        headings[index] = Heading(letter, text[:200] or f"Spalte {letter}", meaning, "")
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
                row.keep(heading.text, cell)
        if row.notes or any(row.cells.values()):
            rows.append(row)
    return rows
