"""Dates that a spreadsheet program may have spoilt. They are asked about, and never taken on trust."""

import datetime
import re
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.tables.dates import DateCells
from familienarchiv.base.tables.formats.number_formats import Epoch, show_number
from familienarchiv.base.tables.preview import Question, SheetReport
from familienarchiv.base.tables.table import Row, TableOptions

_WORDING, _SHOWN, _OTHER = "wording", "shown", "other"
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_DAY_COUNT = re.compile(r"-?\d{3,5}")
_OLDEST_USUAL_YEAR = 1500
# How far a date may lie from the others of its list and still belong to them.
_NEAR_YEARS = 15
_OLD_YEARS_APART = 60


class _Doubt(NamedTuple):
    #: One answer settles all cells with the same key.
    key: str
    question: str
    #: The text that each answer makes of the cell.
    readings: dict[str, str]
    default: str = _WORDING


class DoubtingDates:
    """Reads the date cells of one table, as `DateCells` does, but asks first where there is reason to."""

    def __init__(
        self, cells: Sequence[tuple[Row, str, str]], options: TableOptions, report: SheetReport
    ) -> None:
        """Takes each date's row, field and text."""
        self._cells = DateCells((text for _row, _field, text in cells), options, report)
        self._options, self._report = options, report
        self._today = datetime.date.today()
        #: The years that are beyond doubt, with their rows, in the order of the list.
        self._years = [
            (row.number, int(found[0]))
            for row, name, text in cells
            if name not in row.typed and (found := _YEAR.search(text)) and int(found[0]) <= self._today.year
        ]
        years = sorted({year for _number, year in self._years})
        self._early_years = [year for year in years if year < _OLDEST_USUAL_YEAR + _OLD_YEARS_APART]
        self._span = range(years[0] - _NEAR_YEARS, years[-1] + _NEAR_YEARS) if years else None

    def read(self, text: str, row: Row, name: str = "") -> ArchiveDate:
        typed = row.typed.get(name, "")
        if typed and not typed.isdigit() and self._options.century_start:
            return self._cells.read(typed, row.where)
        if doubt := self._count_of_days(text) or self._year_in_date_cell(text, typed, row):
            return self._settle(doubt, text, row)
        date = self._cells.read(text, row.where)
        if doubt := self._in_future(text, date) or self._guessed_century(text, typed):
            return self._settle(doubt, text, row)
        return date

    def _settle(self, doubt: _Doubt, text: str, row: Row) -> ArchiveDate:
        choices = [*doubt.readings.items(), (_WORDING, _("Offen lassen: der Wortlaut bleibt stehen"))]
        question = Question(f"date-{doubt.key}", text, [], choices, doubt.default, doubt.question)
        is_first = question.key not in self._report.preview.questions
        given = self._report.ask(question, row, self._options)
        if not given and doubt.default == _WORDING:
            meanwhile = _("Ohne Antwort bleibt der Wortlaut stehen.")
            self._report.warn(row.where, f"{doubt.question} {meanwhile}")
        elif not given and is_first:
            self._report.warn(row.where, doubt.question)
        reading = doubt.readings.get(given or doubt.default)
        if not reading:
            return ArchiveDate.unreadable(text)
        return self._cells.read(f"{reading} n. Chr." if len(reading) == 3 else reading, row.where)

    def _count_of_days(self, text: str) -> _Doubt | None:
        """A date cell that has lost its format shows the days since 1900."""
        if not _DAY_COUNT.fullmatch(text) or (len(text) == 3 and self._options.century_start):
            return None
        number = int(text)
        if _OLDEST_USUAL_YEAR <= number <= self._today.year or self._is_among_early_years(number):
            return None
        readings = {_OTHER: show_number(number, "d.m.yyyy", Epoch.LIBRE_OFFICE).text}
        is_possible_year = 0 < number < _OLDEST_USUAL_YEAR
        if is_possible_year:
            readings[_SHOWN] = text
        message = _(
            "Statt eines Datums steht hier die Zahl „%(text)s“. Fehlt der Zelle nur das Datumsformat, ist es "
            "der %(date)s. Was ist mit solchen Zahlen gemeint?"
        )
        question = message % {"text": text, "date": readings[_OTHER]}
        return _Doubt("small-number" if is_possible_year else "number", question, readings)

    def _is_among_early_years(self, year: int) -> bool:
        return sum(0 < abs(year - other) < _OLD_YEARS_APART for other in self._early_years) >= 3

    def _year_in_date_cell(self, text: str, typed: str, row: Row) -> _Doubt | None:
        """1914, typed into a cell that is formatted as a date, shows as 28.3.1905."""
        if not typed.isdigit() or not (shown := _YEAR.search(text)):
            return None
        year, shown_year = int(typed), int(shown[0])
        place = bisect_left(self._years, (row.number, 0))
        beside = [other for _number, other in self._years[max(place - 1, 0) : place + 1]]
        if any(abs(other - shown_year) <= min(1, abs(other - year)) for other in beside):
            return None
        if self._span and year not in self._span and shown_year in self._span:
            return None
        message = _(
            "Die Zelle zeigt „%(text)s“. Das macht die Tabelle auch aus der getippten Jahreszahl %(year)s. "
            "Was ist gemeint?"
        )
        return _Doubt(f"year-{typed}", message % {"text": text, "year": typed}, {_SHOWN: text, _OTHER: typed})

    def _in_future(self, text: str, date: ArchiveDate) -> _Doubt | None:
        if not date.earliest or date.earliest <= self._today or not _YEAR.search(text):
            return None
        message = _(
            "„%(text)s“ liegt in der Zukunft. Vielleicht hat die Tabelle das Jahrhundert falsch ergänzt. "
            "Was ist mit solchen Daten gemeint?"
        )
        return _Doubt("future", message % {"text": text}, {_OTHER: _a_century_earlier(text), _SHOWN: text})

    def _guessed_century(self, text: str, typed: str) -> _Doubt | None:
        if not typed or typed.isdigit():
            return None
        message = _(
            "Die Zelle zeigt „%(typed)s“, gespeichert ist der %(text)s. Was ist mit solchen Daten gemeint?"
        )
        readings = {_SHOWN: text, _OTHER: _a_century_earlier(text)}
        return _Doubt("century", message % {"typed": typed, "text": text}, readings, _SHOWN)


def _a_century_earlier(text: str) -> str:
    return _YEAR.sub(lambda year: str(int(year[0]) - 100), text)
