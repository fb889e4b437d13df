"""Facts, sources and citations as a file gives them, and the lines that are left over."""

from dataclasses import dataclass, field
from typing import Any

from familienarchiv.base.dates import ArchiveDate
from person.gedcom.lines import Node


class Rest(dict[str, list[tuple[str, Node | None]]]):
    """Lines to carry along, by slot, each with the value that its field had. See `person.gedcom.carrying`."""

    __slots__ = ()

    def keep(self, slot: str, line: Node | None, was: str = "") -> None:
        self.setdefault(slot, []).append((was, line))


@dataclass(slots=True, eq=False)
class Draft:
    line: Node
    #: By the names of the model's fields.
    values: dict[str, Any]
    rest: Rest
    #: An earlier release wrote it into the notes, and there it stays.
    declined: bool = field(default=False, kw_only=True)


@dataclass(slots=True, eq=False)
class SourceDraft(Draft):
    uid: str = ""


@dataclass(slots=True, eq=False)
class CitationDraft(Draft):
    source: SourceDraft


@dataclass(slots=True, eq=False)
class FactDraft(Draft):
    citations: list[CitationDraft]

    @property
    def type(self) -> str:
        return str(self.values["type"])

    @property
    def date(self) -> ArchiveDate:
        date: ArchiveDate = self.values["date"]
        return date

    @property
    def visibility(self) -> str:
        return str(self.values.get("visibility", "FAMILY"))


@dataclass(slots=True, eq=False)
class Parts:
    """What belongs to a person or a relationship beside its own fields."""

    facts: list[FactDraft] = field(default_factory=list)
    citations: list[CitationDraft] = field(default_factory=list)
    rest: Rest = field(default_factory=Rest)

    def __bool__(self) -> bool:
        return bool(self.facts or self.citations or self.rest)
