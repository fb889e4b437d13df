"""What that release made of a row."""

import re
from dataclasses import replace
from typing import Any

from django.utils import translation

from familienarchiv.base.dates import UNKNOWN, ArchiveDate, certainly_after, overlaps
from familienarchiv.base.tables.dates import DateCells
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.base.tables.table import Row, Table, TableOptions
from familienarchiv.base.text import fold
from person.models import Sex
from person.sheets.earlier.columns import COLUMNS
from person.sheets.earlier.names import read_life, read_name, read_names, split_birth_name, split_title
from person.sheets.earlier.remarks import LABELS, set_remarks_aside
from person.sheets.entry import NAME_FIELDS, SEXES, Entry
from person.sheets.grammar.name import Name, name_key

_LENGTHS = dict.fromkeys(("title", "first_name", "last_name", "birth_name", "name"), 255) | {
    "birth_place": 500,
    "death_place": 500,
    "other_names": 5000,
}
_DASH = re.compile(r"[-–—/]+")
#: What only repeats the column's heading.
_SIGNS = {"birth": re.compile(r"^(?:\*|geb\.) ?"), "death": re.compile(r"^(?:†|\+|gest\.) ?(?=.)")}


def earlier_entries(table: Table, options: TableOptions) -> list[Entry]:
    report = SheetReport()
    # "geb." heads birth names as often as birth dates.
    heading = next((each for each in table.headings if each.field == "birth"), None)
    if heading and fold(heading.text).strip(".") == "geb" and "birth_name" not in table.fields:
        _treat_as_birth_name(table, options)
    if table.fields & {"name", "first_name", "last_name"} == {"name", "first_name"}:
        _reassign(table, "name", "last_name")
    cells = (row[name] for row in table.rows for name in ("birth", "death", "wedding"))
    dates = DateCells(cells, options, report)
    labels = {column.field: column.label for column in COLUMNS}
    numbers = {row["number"] for row in table.rows} - {""}
    entries = []
    for row in table.rows:
        _tidy(row)
        values: dict[str, Any] = {
            name: row.fitted(name, labels[name], length, report)
            for name, length in _LENGTHS.items()
            if name in row.cells
        }
        name = _name(values, row)
        if not name.text:
            continue
        set_remarks_aside(row, report)
        values |= _life(row, name, dates, labels)
        if "sex" in row.cells:
            values["sex"] = _sex(row, labels["sex"])
        name = replace(name, birth=values.get("birth", UNKNOWN), death=values.get("death", UNKNOWN))
        relatives = {column: _relatives(row, column, numbers) for column in LABELS if column in row.cells}
        wedding = dates.read(row["wedding"], row.where)
        entries.append(Entry(row, name, values, wedding, relatives, is_earlier=True))
    return entries


def _relatives(row: Row, column: str, numbers: set[str]) -> tuple[Name, ...]:
    if row[column] in numbers:
        return (Name(row[column]),)
    return read_names(row[column]) if column == "spouse" else (read_name(row.line(column)),)


def _tidy(row: Row) -> None:
    for name, cell in row.cells.items():
        if name in _LENGTHS and _DASH.fullmatch(cell):
            row.cells[name] = ""
        elif name in ("name", "last_name") and row.repeated & NAME_FIELDS:
            row.cells[name] = split_birth_name(cell)[0]  # The children of "Berg, geb. Lind" are Bergs.
        elif name in _SIGNS:
            row.cells[name] = _SIGNS[name].sub("", cell)


def _treat_as_birth_name(table: Table, options: TableOptions) -> None:
    text = "".join(row["birth"] for row in table.rows)
    if (
        any(map(str.isalpha, text))
        and not any(map(str.isdigit, text))
        and "birth" not in options.mapping.values()
    ):
        _reassign(table, "birth", "birth_name")


def _reassign(table: Table, old: str, new: str) -> None:
    for row in table.rows:
        row.cells[new] = row.cells.pop(old)
    table.headings[:] = [replace(each, field=new) if each.field == old else each for each in table.headings]


def _name(values: dict[str, Any], row: Row) -> Name:
    """Also puts the parts of a whole name into `values`."""
    whole = values.pop("name", "")
    parts = ("first_name", "last_name", "title", "birth_name")
    read = Name()
    if values.get("first_name") or (values.get("last_name") and "first_name" in values):
        if whole and name_key(whole) != name_key(values.get("first_name", ""), values.get("last_name", "")):
            row.keep("Name", whole)
    elif values.get("last_name") and "name" in row.cells:
        values["first_name"] = whole
    elif whole:
        read = read_name(whole)
        values |= {part: getattr(read, part) for part in parts[:2]}
        values |= {
            part: getattr(read, part) for part in parts[2:] if getattr(read, part) and not values.get(part)
        }
    _sort_parts(values)
    if "other_names" in values:
        names = values["other_names"].replace(",", ";").split(";")
        values["other_names"] = "\n".join(filter(None, map(str.strip, names)))
    name = replace(read, **{part: values.get(part, "") for part in parts})
    return name if name.text else Name(values.get("other_names", "").partition("\n")[0])


def _sort_parts(values: dict[str, Any]) -> None:
    """Finds "Dr." among the first names and "geb. Lind" in the last name, if their own cells are empty."""
    title, first_name = split_title(values.get("first_name", ""))
    if title and not values.get("title"):
        values |= {"title": title, "first_name": first_name}
    last_name, born = split_birth_name(values.get("last_name", ""))
    if born and not values.get("birth_name"):
        values |= {"last_name": last_name, "birth_name": born}
    rest, born = split_birth_name(values.get("birth_name", ""))
    if born and not rest:
        values["birth_name"] = born


def _life(row: Row, name: Name, dates: DateCells, labels: dict[str, str]) -> dict[str, ArchiveDate]:
    life = {}
    if row["life"] and (span := read_life(row.line("life").replace("/", "–"))):
        name = replace(name, birth=span.birth, death=span.death)
    if row["life"] and (
        not span or any(row[each] for each in ("birth", "death", "birth_year", "death_year"))
    ):
        row.keep(labels["life"], row["life"])
    for event in ("birth", "death"):
        year = f"{event}_year"
        if event in row.cells or year in row.cells:
            life[event] = dates.read(row[event] or row[year], row.where)
        if row[event] and row[year] and not overlaps(life[event], dates.read(row[year], row.where)):
            row.keep(labels[year], row[year])
        if getattr(name, event).known and life.get(event, UNKNOWN) == UNKNOWN:
            life[event] = getattr(name, event)
    if certainly_after(life.get("birth", UNKNOWN), life.get("death", UNKNOWN)):
        with translation.override("de"):
            life["death"] = ArchiveDate.unreadable(life["death"].label)
    return life


def _sex(row: Row, label: str) -> str:
    word = fold(row["sex"]).rstrip(".")
    if word and word not in SEXES:
        row.keep(label, row["sex"])
    return SEXES.get(word, Sex.UNKNOWN)
