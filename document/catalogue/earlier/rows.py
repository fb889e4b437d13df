"""Finds the rows that release 0.1.0 has imported."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import IO, Any

from document.catalogue.earlier.columns import COLUMNS
from document.catalogue.entries import SIDES, Entry, plain_values, tags_of
from document.catalogue.kinds import kind_of
from document.models import DocumentSource
from familienarchiv.base.tables.datelines import from_parts
from familienarchiv.base.tables.dates import DateCells
from familienarchiv.base.tables.earlier.matching import EarlierRow, same_rows
from familienarchiv.base.tables.earlier.table import earlier_table
from familienarchiv.base.tables.identity import READING, digest
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.base.tables.table import Row, Table, TableOptions
from person.sheets.earlier.names import is_doubted, read_names
from person.sheets.grammar.cell import Reading


def earlier_rows(
    file: IO[bytes], table: Table, origin: str, options: TableOptions, sources: Sequence[DocumentSource]
) -> dict[int, EarlierRow[Entry, DocumentSource]]:
    """By row number. `origin` is the file's, since that release did not tell sheets apart."""
    sources = [source for source in sources if source.keys and not READING.keys() <= source.values.keys()]
    if not sources:
        return {}
    entries = _entries(earlier_table(file, COLUMNS, options, table.sheet), options)
    signatures = {row.number: row.line("signature") for row in table.rows}
    ours = [_keys(entry, origin, signatures.get(entry.row.number, "")) for entry in entries]
    theirs = [
        [*each.keys[:2], digest(each.origin, each.keys[1]), digest(each.origin, each.signature)]
        for each in sources
    ]
    return {
        entries[row].row.number: EarlierRow(
            entries[row], sources[place], bool({*ours[row][:3]} & {*theirs[place]})
        )
        for row, place in same_rows(ours, theirs).items()
    }


def reads_alike(one: Entry, other: Entry) -> bool:
    def said(entry: Entry) -> tuple[object, ...]:
        names = {side: reading.names for side, reading in entry.names.items()}
        return entry.values, entry.tags, names, entry.row.notes

    return said(one) == said(other)


def _keys(entry: Entry, origin: str, signature_today: str) -> list[str]:
    # A Signatur that was taken went into the notes. One that was a formatted number has changed.
    unsigned = replace(entry, values=entry.values | {"signature": ""})
    was_misread = entry.signature and entry.signature != signature_today
    return [
        *entry.keys()[:2],
        digest(origin, unsigned.keys()[1]),
        digest(origin, entry.signature) if was_misread else "",
    ]


def _entries(table: Table, options: TableOptions) -> list[Entry]:
    report = SheetReport()
    dates = DateCells(map(_date_text, table.rows), options, report)
    labels = {column.field: column.label for column in COLUMNS}
    dated = bool({"date", "year"} & table.fields)
    entries = []
    for row in table.rows:
        text = _date_text(row)
        values: dict[str, Any] = plain_values(row, labels, report)
        if dated:
            values["date"] = dates.read(text, row.where)
        for part in ("day", "month", "year"):
            if row[part] and (not dated or row[part] not in text):
                row.keep(labels[part], row[part])
        if row["kind"]:
            values["kind"] = kind_of(row, labels["kind"])
        names = {
            side: Reading(read_names(row[side]), doubted=is_doubted(row[side]))
            for side in SIDES
            if side in row.cells
        }
        entries.append(Entry(row, values, tags_of(row, labels["tags"], report), names, text, is_earlier=True))
    return entries


def _date_text(row: Row) -> str:
    if not row["date"]:
        return from_parts(row["day"], row["month"], row["year"])
    without_year = re.fullmatch(r"\d\d?\. ?(?:\d\d?\.|[^\W\d]+\.?)", row["date"])
    return f"{row['date']} {from_parts('', '', row['year'])}".strip() if without_year else row["date"]
