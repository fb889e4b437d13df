"""Finds the rows that release 0.1.0 has imported."""

from collections.abc import Sequence
from typing import IO

from familienarchiv.base.tables.earlier.matching import EarlierRow, same_rows
from familienarchiv.base.tables.earlier.table import earlier_table
from familienarchiv.base.tables.identity import READING
from familienarchiv.base.tables.table import TableOptions
from person.models import PersonSource
from person.sheets.earlier.columns import COLUMNS
from person.sheets.earlier.entries import earlier_entries
from person.sheets.entry import Entry
from person.sheets.roles import names_nobody


def earlier_rows(
    file: IO[bytes], sheet: str, options: TableOptions, sources: Sequence[PersonSource]
) -> dict[int, EarlierRow[Entry, PersonSource]]:
    """By row number."""
    sources = [source for source in sources if not READING.keys() <= source.values.keys()]
    if not sources:
        return {}
    entries = earlier_entries(earlier_table(file, COLUMNS, options, sheet), options)
    pairs = same_rows([entry.keys()[:1] for entry in entries], [each.values["keys"][:1] for each in sources])
    return {
        entries[row].row.number: EarlierRow(
            entries[row], sources[place], _has_same_spouses(entries[row], sources[place])
        )
        for row, place in pairs.items()
    }


def reads_alike(one: Entry, other: Entry) -> bool:
    def said(entry: Entry) -> tuple[object, ...]:
        values = {name: value for name, value in entry.values.items() if value}
        relatives = {
            name for names in entry.relatives.values() for name in names if not names_nobody(name.text)
        }
        return values, relatives, entry.wedding, entry.row.notes, entry.facts

    return said(one) == said(other)


def _has_same_spouses(entry: Entry, source: PersonSource) -> bool:
    """They are no part of a row's key. One who has been added must not be misread as well."""
    linked = source.values["relatives"].get("spouse", {})
    numbers = {text.partition(" ")[0] for text in linked}
    names = (name.text for name in entry.relatives.get("spouse", ()))
    return not source.person_id or all(
        name in linked or name in numbers or names_nobody(name) for name in names
    )
