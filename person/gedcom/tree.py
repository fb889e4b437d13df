"""What a GEDCOM file says, in the archive's terms, before any of it is matched or stored."""

from dataclasses import dataclass, field
from typing import Any

from familienarchiv.base.i18n import gettext as _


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

    @property
    def where(self) -> str:
        return place_in_file(f"{self.person.name} & {self.other.name}", self.xref, self.line)


@dataclass
class Tree:
    #: The program that wrote the file.
    program: str
    individuals: list[Individual]
    links: list[Link]


def place_in_file(name: str, xref: str, line: int) -> str:
    return _("%(name)s (@%(xref)s@, Zeile %(line)d)") % {"name": name, "xref": xref, "line": line}
