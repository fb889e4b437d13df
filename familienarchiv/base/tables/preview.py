"""What was understood of a table, for a curator to check before the import."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import IO

from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.columns import Column
from familienarchiv.base.tables.table import Heading, Row, Table, TableOptions, read_table

#: Answers to a `Question`, besides a person's id.
NEW_PERSON, NOBODY = "new", "nobody"
_SAMPLE_ROWS = 8


@dataclass
class Question:
    """Who is meant by a name."""

    key: str
    name: str
    rows: list[int]
    #: Each answer with its label.
    choices: list[tuple[str, str]]
    answer: str


@dataclass
class Preview:
    headings: list[Heading] = field(default_factory=list)
    row_count: int = 0
    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    encoding: str = ""
    #: The first rows as they were understood, below a row of labels.
    sample: list[list[str]] = field(default_factory=list)
    #: An example of a date that needs the century, and of one that needs the order of day and month.
    short_year: str = ""
    either_order: str = ""
    #: How many rows stand for records that were deleted.
    deleted: int = 0
    questions: dict[str, Question] = field(default_factory=dict)
    new_persons: list[str] = field(default_factory=list)
    matched_persons: list[str] = field(default_factory=list)


@dataclass
class SheetReport(ImportReport):
    preview: Preview = field(default_factory=Preview)

    def show(self, cells: dict[str, str]) -> None:
        sample = self.preview.sample
        if not sample:
            sample.append(list(cells))
        if len(sample) <= _SAMPLE_ROWS:
            sample.append([cell[:200] for cell in cells.values()])

    def revives(self, row: Row, options: TableOptions) -> bool:
        """For a row whose record somebody has deleted."""
        self.preview.deleted += 1
        if not options.restore_deleted:
            self.warn(row.where, _("Dieser Eintrag wurde im Archiv gelöscht und wird nicht neu eingetragen."))
        return options.restore_deleted

    def sort_warnings(self, table: Table) -> None:
        numbers = {row.where: row.number for row in table.rows}
        self.warnings.sort(key=lambda warning: numbers.get(warning.where, 0))


class UnknownColumnsError(DomainError):
    """The table is readable, and `preview` has its headings for a curator to assign."""

    def __init__(self, message: str, preview: Preview) -> None:
        super().__init__("UNKNOWN_COLUMNS", message)
        self.preview = preview


def open_sheet(
    file: IO[bytes], columns: Sequence[Column], wanted: set[str], options: TableOptions, report: SheetReport
) -> Table:
    """Reads a table that has a column for at least one of the `wanted` fields, and begins the preview."""
    table = read_table(file, columns, options, report)
    report.preview = Preview(table.headings, len(table.rows), table.sheet, table.sheets, table.encoding)
    if not table.fields & wanted:
        message = _("In der Kopfzeile fehlt eine Spalte wie %(wanted)s. Gefunden wurden: %(found)s.")
        found = ", ".join(f"„{heading.text[:40]}“" for heading in table.headings[:12])
        labels = ", ".join(f"„{column.label}“" for column in columns if column.field in wanted)
        raise UnknownColumnsError(message % {"wanted": labels, "found": found}, report.preview)
    if not table.rows:
        report.warn(_("Datei"), _("Unter der Kopfzeile steht nichts."))
    return table
