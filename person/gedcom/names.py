"""Sorts the NAME lines of a person into the archive's name fields, and spells those out again."""

import re
from typing import NamedTuple

from person.gedcom.events import Findings
from person.gedcom.lines import Node, one_line
from person.names import surname_first
from person.surnames import split_surname

_BIRTH_TYPES = frozenset({"birth", "maiden", "geburtsname", "mädchenname"})
_MARRIED_TYPES = frozenset({"married", "ehename"})
_MARRIED_TAGS = ("_MARNM", "_MARN", "_MARRNAME")
_TRANSCRIBED_TAGS = ("ROMN", "FONE", "TRAN", "_ROMN", "_FONE", "_TRAN")
_OTHER_NAME_TAGS = ("NICK", "_RUFNAME", "_AKA", "_AKAN", "_FORMERNAME", *_TRANSCRIBED_TAGS)
#: These may stand below a NAME line or beside it.
NAME_TAGS = frozenset({"NAME", *_MARRIED_TAGS, *_OTHER_NAME_TAGS})
_CALLED = (*_OTHER_NAME_TAGS, "ALIA")
_PIECES = frozenset({"GIVN", "SURN", "NPFX", "NSFX", "SPFX", "TYPE", *NAME_TAGS})
#: What webtrees writes for an unknown first or last name.
_UNKNOWN_PART = re.compile(r"@[PN]\.N\.")
#: A star marks the Rufname: "Eva Maria*".
_STARRED = re.compile(r"\b([^\W\d]+)\*(?!\w)")


class _Name(NamedTuple):
    title: str = ""
    given: str = ""
    surname: str = ""
    kind: str = ""

    def __str__(self) -> str:
        return one_line(f"{self.title} {self.given} {self.surname}")


class WrittenName(NamedTuple):
    #: The value of the NAME line.
    line: str
    #: Tags and values of the lines below it, in the order of the standard. None is empty.
    pieces: tuple[tuple[str, str], ...]


def write_name(title: str, given: str, surname: str) -> WrittenName:
    """What `read_names` reads as the same name again."""
    given, surname = one_line(given), one_line(surname)
    particle, main, suffix = split_surname(surname)
    if "/" in title + given + surname:
        # Slashes mark the surname. One that belongs to a name survives in the pieces.
        particle, main, suffix = "", surname, ""
        line = f"{given.replace('/', ' ')} /{surname.replace('/', ' ')}/"
    elif surname_first(given, surname):
        line = f"/{surname}/{given}"
    elif suffix and not surname.endswith(f", {suffix}"):
        line = f"{given} /{surname.removesuffix(f' {suffix}')}/ {suffix}"
    else:
        line = f"{given} /{surname}/"
    pieces = (
        ("NPFX", one_line(title)),
        ("GIVN", given),
        ("SPFX", particle),
        ("SURN", main),
        ("NSFX", suffix),
    )
    return WrittenName(one_line(line), tuple(piece for piece in pieces if piece[1]))


def read_names(lines: list[Node], findings: Findings) -> dict[str, str]:
    nodes = [line for line in lines if line.tag == "NAME"]
    further = [_read(node) for node in nodes]
    if main := next((name for name in further if name.kind != "aka" and any(name[:3])), None):
        further.remove(main)
    main = main or _Name()
    extras = [line for line in lines if line.tag != "NAME"]
    for node in nodes:
        if node.children:
            extras += [child for child in node.children if child.tag in NAME_TAGS]
            pieces = tuple(child for child in node.children if child.tag in _PIECES)
            if details := findings.facts.details(node, skip=pieces):
                findings.lines.append("\n".join(["Zum Namen:", *details]))
    further += [_married(line.value, main) for line in extras if line.tag in _MARRIED_TAGS]
    last_name, birth_name = _surnames(main, further)
    called = [one_line(line.value.replace("/", " ")) for line in extras if line.tag in _CALLED]
    findings.lines += [
        f"Rufname: {one_line(line.value)}" for line in extras if line.tag == "_RUFNAME" and line.value
    ]
    starred = [name for node in nodes if "*" in node.value for name in _STARRED.findall(node.value)]
    findings.lines += [f"Rufname: {name}" for name in starred]
    others = [str(name) for name in further if name[:3] != main[:3] or name.kind == "aka"]
    return {
        "title": main.title,
        "first_name": main.given,
        "last_name": last_name,
        "birth_name": birth_name,
        "other_names": "\n".join(dict.fromkeys(filter(None, others + called + starred))),
    }


def _surnames(main: _Name, further: list[_Name]) -> tuple[str, str]:
    """Last name and birth name. A name that is used up by them is taken out of `further`."""
    born = next((name for name in further if name.kind in _BIRTH_TYPES and name.surname), None)
    if born and main.kind not in _BIRTH_TYPES:
        if born.given in ("", main.given):
            further.remove(born)
        return main.surname, born.surname
    married = [
        name for name in further if name.kind in _MARRIED_TYPES and name.surname not in ("", main.surname)
    ]
    if married and main.kind not in _MARRIED_TYPES:
        if married[-1].given in ("", main.given):
            further.remove(married[-1])
        return married[-1].surname, main.surname
    return main.surname, ""


def _married(text: str, main: _Name) -> _Name:
    """Some programs write only the surname here, others the whole name."""
    if "/" in text:
        return _read(Node("NAME", text))._replace(kind="married")
    surname = one_line(text).removeprefix(f"{main.given} ")
    return _Name(given=main.given if surname else "", surname=surname, kind="married")


def _read(node: Node) -> _Name:
    given, slash, rest = node.value.partition("/")
    surname, _slash, suffix = rest.rpartition("/") if "/" in rest else (rest, "", "")
    if surname.count("/") % 2 == 0:
        surname = surname.replace("/", " ")  # "/García/ y /López/"
    given, surname, suffix = one_line(given), one_line(surname), one_line(suffix)
    if not given and suffix != node.text("NSFX"):
        given, suffix = suffix, ""  # "/Kovács/ János"
    title = kind = ""
    if node.children:
        title, kind, suffix = node.text("NPFX"), node.text("TYPE").lower(), suffix or node.text("NSFX")
        if title and given != node.text("GIVN"):
            given = f"{given} ".removeprefix(f"{title} ").strip()
        given, surname = _with_pieces(node, given, surname, bool(slash))
    if suffix and not f"{given} {surname}".rstrip().endswith(suffix):
        given, surname = (given, f"{surname} {suffix}") if surname else (f"{given} {suffix}".strip(), "")
    return _Name(title, _unmarked(given), _unmarked(surname), kind)


def _unmarked(part: str) -> str:
    if "*" not in part and "@" not in part:
        return part.strip()
    return _STARRED.sub(r"\1", _UNKNOWN_PART.sub("", part)).strip()


def _with_pieces(node: Node, given: str, surname: str, marked: bool) -> tuple[str, str]:
    given_piece, particle, surname_piece = node.text("GIVN"), node.text("SPFX"), node.text("SURN")
    if "/" in given_piece + surname_piece + node.text("NPFX"):
        return given_piece, surname_piece
    if not marked and surname_piece:
        given = f" {given}".removesuffix(f" {surname_piece}").strip()
    surname = surname or surname_piece
    if particle and particle.lower() not in surname.lower():
        given, surname = f" {given}".removesuffix(f" {particle}").strip(), f"{particle} {surname}".strip()
    return given or given_piece, surname
