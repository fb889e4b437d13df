"""The date of each letter: from its own cell, from columns for its parts, or with the year above it."""

import re
from typing import Any

from django.utils.translation import gettext as _

from familienarchiv.base.tables.date_doubts import DoubtingDates
from familienarchiv.base.tables.datelines import Dateline, from_parts, lacks_year, split_dateline, with_year
from familienarchiv.base.tables.preview import Question, SheetReport
from familienarchiv.base.tables.table import Row, Table, TableOptions

_NAMES_PLACE = re.compile(r"ort|\bwo\b|place", re.IGNORECASE)
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
# From then on, a spreadsheet program may have added the year in which a date was typed.
_FIRST_YEAR_OF_TYPING = 1990


class LetterDates:
    def __init__(
        self, table: Table, options: TableOptions, labels: dict[str, str], report: SheetReport
    ) -> None:
        self._options, self._labels, self._report = options, labels, report
        self._names_place = any(
            each.field == "date" and _NAMES_PLACE.search(each.text) for each in table.headings
        )
        self._year_above = ""
        self._lines = {row.number: self._dateline(row) for row in table.rows}
        cells = [(row, "date", self._lines[row.number].date) for row in table.rows]
        self._dates = DoubtingDates(cells, options, report)

    def text(self, row: Row) -> str:
        return self._lines[row.number].date

    def take(self, row: Row, values: dict[str, Any]) -> None:
        """Puts the date into `values`, and the place if the cell names one."""
        line = self._lines[row.number]
        is_dated = "date" in row.cells or bool(line.date) or ("year" in row.cells and not row["date"])
        if is_dated:
            values["date"] = self._dates.read(line.date, row, "date")
        for part in ("day", "month", "year"):
            if row[part] and row[part].rstrip(".") not in line.date:
                row.keep(self._labels[part], row[part])
        if line.place and not values.get("place"):
            values["place"] = line.place
        elif line.place and line.place != values["place"]:
            row.keep(self._labels["date"], row["date"])

    def _dateline(self, row: Row) -> Dateline:
        own_year = from_parts("", "", row["year"])
        self._year_above = own_year or self._year_above
        line = split_dateline(row["date"], names_place=self._names_place)
        text = line.date or from_parts(row["day"], row["month"], own_year).removesuffix("/")
        if not line.date and own_year:
            return line._replace(date=text)
        if not line.date and row["month"].isdigit() and not row["day"]:
            return line._replace(date=from_parts("", row["month"], row.year or self._year_above))
        # The year is often written only where it changes.
        year = own_year or row.year or (self._year_above if lacks_year(text) else "")
        return line._replace(date=self._with_year_of_column(with_year(text, year), year, row))

    def _with_year_of_column(self, text: str, year: str, row: Row) -> str:
        """Excel makes 14.3.2019 of a "14.3." that is typed in 2019."""
        years = _YEAR.findall(text)
        if (
            len(years) != 1
            or not _YEAR.fullmatch(year)
            or not int(year) < _FIRST_YEAR_OF_TYPING <= int(years[0])
        ):
            return text
        meant = text.replace(years[0], year)
        message = _(
            "„%(text)s“ steht beim Jahr %(year)s. Wohl hat die Tabelle das Jahr der Eingabe ergänzt. "
            "Was ist mit solchen Daten gemeint?"
        )
        asked = message % {"text": text, "year": year}
        question = Question("date-added-year", text, [], [("other", meant), ("shown", text)], "other", asked)
        given = self._report.ask(question, row, self._options)
        if not given:
            self._report.warn(row.where, f"{asked} {_('Gelesen wird „%(text)s“.') % {'text': meant}}")
        return text if given == "shown" else meant
