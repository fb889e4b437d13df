"""What a GEDCOM file says, in the archive's terms, before any of it is matched or stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from familienarchiv.base.i18n import gettext as _
from person.gedcom.crops import Crop
from person.gedcom.drafts import Parts, SourceDraft
from person.gedcom.lines import Node
from person.gedcom.positions import Positions


@dataclass(slots=True, eq=False)
class Individual:
    xref: str
    line: int
    #: By the names of `Person`'s fields.
    values: dict[str, Any]
    uid: str = ""
    family_member: bool = True
    #: Paths of pictures, the preferred one first.
    pictures: tuple[str, ...] = ()
    #: By path, the part of a picture that shows the person.
    crops: Mapping[str, Crop] = field(default_factory=dict)
    parts: Parts = field(default_factory=Parts)
    #: The archive's notes have been brought up to date line by line.
    keeps_notes: bool = False

    @property
    def name(self) -> str:
        values = self.values
        name = f"{values['first_name']} {values['last_name'] or values['birth_name']}".strip()
        return name[:100] or str(values["other_names"].partition("\n")[0][:100])

    @property
    def where(self) -> str:
        return place_in_file(self.name, self.xref, self.line)


@dataclass(slots=True, eq=False)
class Link:
    """For `PARENT_OF` the edge runs from parent to child."""

    relation_type: str
    person: Individual
    other: Individual
    #: The record that it stands in.
    xref: str
    line: int
    #: By the names of `Relationship`'s fields; only those that the file gives.
    values: dict[str, Any] = field(default_factory=dict)
    #: Of a couple's FAM record.
    uid: str = ""
    parts: Parts | None = None
    keeps_notes: bool = False

    @property
    def where(self) -> str:
        return place_in_file(f"{self.person.name} & {self.other.name}", self.xref, self.line)


@dataclass
class Tree:
    #: The program that wrote the file.
    program: str
    individuals: list[Individual]
    links: list[Link]
    version: str = "5.5.1"
    sources: list[SourceDraft] = field(default_factory=list)
    #: By xref. Carried lines point to these.
    records: Mapping[str, Node] = field(default_factory=dict)
    #: The person of each INDI record, and the partners of each FAM record.
    members: dict[Node, list[Individual]] = field(default_factory=dict)
    #: The head, and the records that belong to nobody and that no other cites.
    others: list[Node] = field(default_factory=list)
    escapes_html: bool = False
    #: False spares the search for media.
    names_files: bool = True
    positions: Positions = field(default_factory=dict)

    def let_go_of_lines(self) -> None:
        """Frees their memory for what is stored next. Drafts hold on to those that they need."""
        for record in self.members:
            record.children = ()


def place_in_file(name: str, xref: str, line: int) -> str:
    return _("%(name)s (@%(xref)s@, Zeile %(line)d)") % {"name": name, "xref": xref, "line": line}
