"""Writes a person's names."""

from collections.abc import Sequence

from person.gedcom.export_sources import SourceWriter
from person.gedcom.individuals import NAME_FIELDS, name_signature
from person.gedcom.kept import Kept
from person.gedcom.lines import Node
from person.gedcom.names import NAME_TAGS, write_name
from person.models import Citation, Person

NAME_PIECES = frozenset({"GIVN", "SURN", "NPFX", "NSFX", "SPFX", "TYPE", *NAME_TAGS})


def write_names(sources: SourceWriter, person: Person, kept: Kept, citations: Sequence[Citation]) -> bool:
    """True if they are the file's own lines, as long as nobody has changed a name."""
    now = name_signature({name: getattr(person, name) for name in NAME_FIELDS}) if "NAME" in kept else ""
    is_unchanged = kept.holds("NAME", now) and (not citations or bool(kept.lines("NAME", now)))
    names = kept.lines("NAME", now) if is_unchanged else _spelt_out(person, modern=sources.out.modern)
    outdated = [line for was, line in kept.entries("NAME") if line and was != now]
    for number, name in enumerate(names):
        sources.lines.write(1, name)
        if number == 0:
            sources.lines.all(
                2, (one for line in outdated for one in line.children if one.tag not in NAME_PIECES)
            )
            sources.cite(2, citations)
    return is_unchanged


def _spelt_out(person: Person, *, modern: bool) -> list[Node]:
    parts = []
    if person.title or person.first_name or person.last_name or person.birth_name:
        parts.append((person.title, person.first_name, person.last_name, ""))
    if person.birth_name:
        parts.append(("", person.first_name, person.birth_name, "birth"))
    parts += [("", name, "", "aka") for name in filter(str.strip, person.other_names.splitlines())]
    names = []
    for title, given, surname, kind in parts:
        written = write_name(title, given, surname)
        below = [Node("TYPE", kind.upper() if modern else kind)] if kind else []
        names.append(Node("NAME", written.line).having([*below, *(Node(*piece) for piece in written.pieces)]))
    return names
