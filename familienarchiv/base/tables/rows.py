"""A row of a list, with its cells named by their meaning."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.grid import one_line

_LONGEST_QUOTE = 2000


@dataclass
class Line:
    """A row while its cells are still known by their place."""

    number: int
    cells: dict[int, str] = field(default_factory=dict)
    comments: dict[int, str] = field(default_factory=dict)
    typed: dict[int, str] = field(default_factory=dict)
    #: The cells that a merged cell above has filled.
    inherited: set[int] = field(default_factory=set)
    #: Whether a cell is merged across columns.
    is_wide: bool = False
    year: str = ""

    @property
    def own_cells(self) -> dict[int, str]:
        return {index: cell for index, cell in self.cells.items() if index not in self.inherited}


@dataclass
class Row:
    number: int
    #: By field. A field for which the sheet has no column is absent.
    cells: dict[str, str]
    #: What has no field of its own, as "Heading: text".
    notes: list[str]
    #: The fields whose cell said "dito".
    repeated: set[str] = field(default_factory=set)
    #: By field; see `Grid.typed`.
    typed: dict[str, str] = field(default_factory=dict)
    #: The year that a subheading above the row names, or else the sheet.
    year: str = ""

    def __getitem__(self, name: str) -> str:
        return self.cells.get(name, "")

    def line(self, name: str) -> str:
        return one_line(self[name])

    @property
    def where(self) -> str:
        return row_label(self.number)

    def keep(self, label: str, text: str) -> None:
        """The label is never translated: a second import must write the same notes in any language."""
        self.notes.append(f"{label}: {text}")

    def fitted(self, name: str, label: str, length: int, report: ImportReport) -> str:
        """The cell as one line. One that is too long is cut, and kept whole in the notes."""
        text = self.line(name)
        if len(text) <= length:
            return text
        self.keep(label, text)
        message = _("„%(label)s“ ist länger als %(length)d Zeichen und steht vollständig in den Notizen.")
        report.warn(self.where, message % {"label": label, "length": length})
        return text[: length - 1] + "…"

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Puts the row's number before a refusal."""
        try:
            yield
        except DomainError as error:
            raise DomainError(error.code, f"{self.where}: {error.message}") from error

    def all_notes(self) -> str:
        return "\n".join(filter(None, (self["notes"], *self.notes)))


@dataclass(frozen=True)
class Heading:
    letter: str
    text: str
    field: str
    sample: str
    #: Whether the text is the file's own, and not made up for a column without a heading.
    written: bool = True


def row_label(number: int) -> str:
    return _("Zeile %(number)d") % {"number": number}


def quoted(cells: Iterable[str]) -> str:
    """What a row says, for the report on one that is left out."""
    text = ", ".join(one_line(cell[:_LONGEST_QUOTE]) for cell in cells if cell)
    return text if len(text) < _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
