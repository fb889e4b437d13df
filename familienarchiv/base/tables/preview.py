"""What was understood of a table, for a curator to check before the import."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.columns import Column
from familienarchiv.base.tables.table import Heading, Table

#: Answers to a `Question`, besides a person's id.
NEW_PERSON, NOBODY = "new", "nobody"
SAMPLE_ROWS = 8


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
    questions: dict[str, Question] = field(default_factory=dict)
    new_persons: list[str] = field(default_factory=list)
    matched_persons: list[str] = field(default_factory=list)


@dataclass
class SheetReport(ImportReport):
    preview: Preview = field(default_factory=Preview)

    def describe(self, table: Table) -> None:
        self.preview = Preview(table.headings, len(table.rows), table.sheet, table.sheets, table.encoding)

    def sort_warnings(self, table: Table) -> None:
        numbers = {row.where: row.number for row in table.rows}
        self.warnings.sort(key=lambda warning: numbers.get(warning.where, 0))


class UnknownColumnsError(DomainError):
    """The table is readable, and `preview` has its headings for a curator to assign."""

    def __init__(self, preview: Preview, wanted: Sequence[Column]) -> None:
        message = _("In der Kopfzeile fehlt eine Spalte wie %(wanted)s. Gefunden wurden: %(found)s.")
        found = ", ".join(f"„{heading.text[:40]}“" for heading in preview.headings[:12])
        labels = ", ".join(f"„{column.label}“" for column in wanted)
        super().__init__("UNKNOWN_COLUMNS", message % {"wanted": labels, "found": found})
        self.preview = preview
