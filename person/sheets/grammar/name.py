from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum
from functools import cached_property

from familienarchiv.base.dates import UNKNOWN, ArchiveDate
from familienarchiv.base.text import match_words
from person.lifespan import Lifespan


class Doubt(StrEnum):
    """Why something that was taken for a name may not be one person's, the gravest first."""

    ODD = "odd"
    MAYBE_TWO = "maybe-two"
    MAYBE_HEADING = "maybe-heading"
    ONE_WORD = "one-word"
    GROUP = "group"
    ROLE = "role"
    RARE_FIRST_NAME = "rare-first-name"
    INCOMPLETE = "incomplete"


@dataclass(frozen=True)
class Name:
    first_name: str = ""
    last_name: str = ""
    title: str = ""
    birth_name: str = ""
    birth: ArchiveDate = UNKNOWN
    death: ArchiveDate = UNKNOWN
    # What else the cell says. It does not make two names different.
    _: KW_ONLY
    #: "F" or "M", where a form of address says so.
    sex: str = field(default="", compare=False)
    deceased: bool = field(default=False, compare=False)
    wedding: ArchiveDate = field(default=UNKNOWN, compare=False)
    #: Whether it is the number of another row.
    is_reference: bool = field(default=False, compare=False)
    doubt: Doubt | None = field(default=None, compare=False)
    #: From other cells of the person's own row.
    baptism: ArchiveDate = field(default=UNKNOWN, compare=False)
    burial: ArchiveDate = field(default=UNKNOWN, compare=False)

    @property
    def lifespan(self) -> Lifespan:
        return Lifespan(self.birth, self.death, self.baptism, self.burial)

    @cached_property
    def key(self) -> str:
        return name_key(self.first_name, self.last_name or self.birth_name)

    @cached_property
    def text(self) -> str:
        words = (self.title, self.first_name, self.last_name or self.birth_name, self._life())
        return " ".join(filter(None, words))

    @property
    def spelling(self) -> str:
        """As one would type it, without life dates."""
        born = f"geb. {self.birth_name}" if self.birth_name else ""
        return " ".join(filter(None, (self.title, self.first_name, self.last_name, born)))

    @property
    def in_full(self) -> str:
        return f"{self.spelling} {self._life()}".strip()

    @property
    def is_storable(self) -> bool:
        return max(map(len, (self.first_name, self.last_name, self.title, self.birth_name))) <= 255

    def as_cell(self) -> str:
        """A spelling that `read_names` takes for this one name, and for nothing besides."""
        from person.sheets.grammar.cell import read_cell  # It reads into this class.

        first = " ".join(filter(None, (self.title, self.first_name)))
        last, life = self.last_name or self.birth_name, self._life()
        cell = f"{last}, {first}".strip() if last else first
        reading = read_cell(f"{cell} {life}".strip())
        if reading.says_more or [name.key for name in reading.names] != [self.key]:
            cell = f"„{' '.join(filter(None, (first, last)))}“"
        return f"{cell} {life}".strip()

    def _life(self) -> str:
        """German in every language, since the next import knows a name by its text."""
        dates = [
            f"{mark} {date.german_label(years_only=True)}"
            for mark, date in (("*", self.birth), ("†", self.death))
            if date.known
        ]
        return f"({', '.join(dates)})" if dates else ""


def name_key(*parts: str) -> str:
    text = " ".join(parts).strip()
    return " ".join(match_words(text)) or text
