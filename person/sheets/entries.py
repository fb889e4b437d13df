"""What one row of a list of persons says."""

import re
from dataclasses import dataclass, replace
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from familienarchiv.base.dates import UNKNOWN, ArchiveDate, certainly_after, overlaps
from familienarchiv.base.tables.columns import note_labels
from familienarchiv.base.tables.dates import DateCells
from familienarchiv.base.tables.identity import digest, key_of
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.base.tables.table import Row, Table, TableOptions
from familienarchiv.base.text import fold
from person.models import Sex
from person.sheets.columns import person_columns
from person.sheets.names import Name, name_key, read_life, read_name, split_birth_name, split_title
from person.sheets.remarks import set_remarks_aside

NAME_FIELDS = {"name", "first_name", "last_name", "birth_name", "other_names"}
_LENGTHS = dict.fromkeys(("title", "first_name", "last_name", "birth_name", "name"), 255) | {
    "birth_place": 500,
    "death_place": 500,
    "other_names": 5000,
}
_DASH = re.compile(r"[-–—/]+")
#: What only repeats the column's heading.
_SIGNS = {"birth": re.compile(r"^(?:\*|geb\.) ?"), "death": re.compile(r"^(?:†|\+|gest\.) ?(?=.)")}
_SEXES = {
    word: sex
    for sex, words in {
        Sex.FEMALE: "w f weiblich weibl frau female woman ♀",
        Sex.MALE: "m mannlich maennlich mannl mann male man ♂",
        Sex.OTHER: "d x divers other diverse",
        Sex.UNKNOWN: "u ? - unbekannt unknown",
    }.items()
    for word in words.split()
}


@dataclass
class Entry:
    row: Row
    #: With the row's life dates.
    name: Name
    #: By the person's field name; only those for which the list has a column.
    values: dict[str, Any]
    wedding: ArchiveDate

    def keys(self) -> list[str]:
        """For `recognise_rows`."""
        name, number = self.name, self.row["number"]
        first, last = name_key(name.first_name), name_key(name.last_name)
        birth, death = (str(date.year or date.wording) for date in (name.birth, name.death))
        parents = name_key(self.row["father"], self.row["mother"])
        return [
            digest(name.key, name_key(name.birth_name), birth, death, parents),
            key_of(number, first),
            key_of(number, birth),
            key_of(name.key, birth),
            key_of(name.key, parents),
            key_of(name.key),
            key_of(first, birth, parents or death),
            key_of(last, birth, death),
        ]


def read_entries(table: Table, options: TableOptions, report: SheetReport) -> list[Entry]:
    # "geb." heads birth names as often as birth dates.
    heading = next((each for each in table.headings if each.field == "birth"), None)
    if heading and fold(heading.text).strip(".") == "geb" and "birth_name" not in table.fields:
        _treat_as_birth_name(table, options)
    if table.fields & {"name", "first_name", "last_name"} == {"name", "first_name"}:
        _reassign(table, "name", "last_name")
    cells = (row[name] for row in table.rows for name in ("birth", "death", "wedding"))
    dates = DateCells(cells, options, report)
    labels = note_labels(person_columns)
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
            text = ", ".join(filter(None, [*row.cells.values(), *row.notes]))[:200]
            report.warn(
                row.where, _("Die Zeile nennt keinen Namen und wird ausgelassen: %(text)s") % {"text": text}
            )
            continue
        set_remarks_aside(row, report)
        values |= _life(row, name, dates, labels, report)
        if "sex" in row.cells:
            values["sex"] = _sex(row, labels["sex"], report)
        name = replace(name, birth=values.get("birth", UNKNOWN), death=values.get("death", UNKNOWN))
        entries.append(Entry(row, name, values, dates.read(row["wedding"], row.where)))
    return entries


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


def _life(
    row: Row, name: Name, dates: DateCells, labels: dict[str, str], report: SheetReport
) -> dict[str, ArchiveDate]:
    life = {}
    if row["life"] and (span := read_life(row.line("life").replace("/", "–"))):
        name = replace(name, birth=span.birth, death=span.death)
    if row["life"] and (
        not span or any(row[each] for each in ("birth", "death", "birth_year", "death_year"))
    ):
        row.keep(labels["life"], row["life"])
        if not span:
            message = _("Die Lebensdaten „%(text)s“ sind nicht lesbar und stehen in den Notizen.")
            report.warn(row.where, message % {"text": row["life"][:80]})
    for event in ("birth", "death"):
        year = f"{event}_year"
        if event in row.cells or year in row.cells:
            life[event] = dates.read(row[event] or row[year], row.where)
        if row[event] and row[year] and not overlaps(life[event], dates.read(row[year], row.where)):
            row.keep(labels[year], row[year])
        if getattr(name, event).known and life.get(event, UNKNOWN) == UNKNOWN:
            life[event] = getattr(name, event)
    if certainly_after(life.get("birth", UNKNOWN), life.get("death", UNKNOWN)):
        message = _(
            "Der Tod (%(death)s) liegt vor der Geburt (%(birth)s) und bleibt nur als Wortlaut stehen."
        )
        report.warn(row.where, message % life)
        with translation.override("de"):
            life["death"] = ArchiveDate.unreadable(life["death"].label)
    return life


def _sex(row: Row, label: str, report: SheetReport) -> str:
    word = fold(row["sex"]).rstrip(".")
    if word and word not in _SEXES:
        message = _("Das Geschlecht „%(text)s“ ist unklar und steht in den Notizen. Möglich sind w, m und d.")
        report.warn(row.where, message % {"text": row["sex"][:40]})
        row.keep(label, row["sex"])
    return _SEXES.get(word, Sex.UNKNOWN)
