"""Reads the rows of a list of persons."""

from dataclasses import replace

from django.utils.translation import gettext as _

from familienarchiv.base.dates import UNKNOWN, ArchiveDate
from familienarchiv.base.tables.columns import note_labels
from familienarchiv.base.tables.date_doubts import DoubtingDates
from familienarchiv.base.tables.datelines import split_dateline
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.base.tables.restricting import visibility_of
from familienarchiv.base.tables.rows import quoted
from familienarchiv.base.tables.table import Row, Table, TableOptions
from familienarchiv.base.text import fold
from person.fact_types import BAPTISMS, BURIALS
from person.models import Sex
from person.sheets.columns import person_columns
from person.sheets.entry import NAME_FIELDS, SEXES, Entry, SaidFact
from person.sheets.fact_cells import DATE_FIELDS, FactCells
from person.sheets.family_names import ask_about_last_names
from person.sheets.grammar.name import Doubt
from person.sheets.kin_cells import KinCells, Relatives, kekule_sex
from person.sheets.life_cells import LifeCells
from person.sheets.own_names import OwnNames

__all__ = ["NAME_FIELDS", "Entry", "read_entries"]

_DATED = ("birth", "birth_year", "death", "death_year", "life", "wedding", *DATE_FIELDS)


def read_entries(table: Table, options: TableOptions, report: SheetReport) -> list[Entry]:
    labels = note_labels(person_columns)
    dated = [(row, name, row[name]) for row in table.rows for name in _DATED if row[name]]
    dates = DoubtingDates(dated, options, report)
    names = OwnNames(table, options, labels, report)
    ask_about_last_names(table, options, report)
    lives, kin = LifeCells(table, dates, labels, report), KinCells(table, report)
    fact_cells = FactCells(table, dates, labels, report)
    has_full_rows = any(sum(map(bool, row.cells.values())) > 1 for row in table.rows)
    entries = []
    for row in table.rows:
        as_written = [*row.cells.values(), *row.notes]
        name, values = names.read(row)
        if not name.text:
            message = _("Die Zeile nennt keinen Namen und wird ausgelassen: %(text)s")
            report.warn(row.where, message % {"text": quoted(as_written)})
            continue
        if name.doubt is Doubt.RARE_FIRST_NAME and has_full_rows and sum(map(bool, as_written)) == 1:
            name = replace(name, doubt=Doubt.MAYBE_HEADING)
        relatives = kin.read(row)
        facts = fact_cells.read(row)
        values |= lives.read(row, name, facts) | visibility_of(row, report)
        sex = _sex(row, labels["sex"], report) or name.sex or kekule_sex(row)
        if sex or "sex" in row.cells:
            values["sex"] = sex or Sex.UNKNOWN
        name = replace(name, birth=values.get("birth", UNKNOWN), death=values.get("death", UNKNOWN))
        if facts:
            name = replace(name, baptism=_date_of(facts, BAPTISMS), burial=_date_of(facts, BURIALS))
        wedding = _wedding(row, relatives, dates)
        entries.append(Entry(row, name, values, wedding, relatives, kin.references(row), facts=facts))
    return entries


def _date_of(facts: list[SaidFact], types: tuple[str, ...]) -> ArchiveDate:
    return next((fact.date for fact in facts if fact.type in types and fact.date.known), UNKNOWN)


def _sex(row: Row, label: str, report: SheetReport) -> str:
    word = fold(row["sex"]).rstrip(".")
    if word and word not in SEXES:
        message = _("Das Geschlecht „%(text)s“ ist unklar und steht in den Notizen. Möglich sind w, m und d.")
        report.warn(row.where, message % {"text": row["sex"][:40]})
        row.keep(label, row["sex"])
    sex = SEXES.get(word, Sex.UNKNOWN)
    return "" if sex == Sex.UNKNOWN else sex


def _wedding(row: Row, relatives: Relatives, dates: DoubtingDates) -> ArchiveDate:
    """Of a row with one spouse. As many lines as there are spouses give each their own."""
    cell, spouses = row["wedding"], relatives.get("spouse", ())
    lines = [split_dateline(line.strip()) for line in cell.replace(";", "\n").splitlines()]
    if len(spouses) > 1 and len(lines) == len(spouses):
        row.keep("Heirat", row.cells.pop("wedding"))
        weddings = (dates.read(line.date, row) for line in lines)
        relatives["spouse"] = tuple(
            replace(name, wedding=date) for name, date in zip(spouses, weddings, strict=True)
        )
        return UNKNOWN
    line = split_dateline(cell)
    if line.place:
        row.keep("Heirat", cell)
    return dates.read(line.date, row, "wedding")
