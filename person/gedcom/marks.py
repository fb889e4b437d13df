"""Finds what a file marks with RESN as confidential or private."""

from collections.abc import Iterator, Mapping

from person.gedcom.facts import NOTE_TAGS
from person.gedcom.lines import Fate, Node, is_mark

CURATORS = "CURATORS"
#: The notes quote nothing of what these point to.
_MEMBERS = ("FAMC", "FAMS", "HUSB", "WIFE", "CHIL")


def is_marked(node: Node) -> bool:
    return any(map(is_mark, node.children))


def holds_mark(node: Node, records: Mapping[str, Node], *, skip: tuple[str, ...] = ()) -> bool:
    """On the line or anywhere below it, or on what the notes quote of a record that one of them cites."""
    cited = records.get(node.pointer) if node.pointer and node.tag not in _MEMBERS else None
    # A citation that has become a record is hidden with its source.
    if cited and not (node.tag == "SOUR" and node.fate is Fate.STORED) and _quotes_mark(cited, records):
        return True
    return bool(node.children) and marked_within(node, records, skip=skip)


def marked_within(node: Node, records: Mapping[str, Node], *, skip: tuple[str, ...] = ()) -> bool:
    """Like `holds_mark`, whatever the line itself points to."""
    return is_marked(node) or any(holds_mark(line, records) for line in node.children if line.tag not in skip)


def _quotes_mark(record: Node, records: Mapping[str, Node]) -> bool:
    """A witness is quoted by name, a picture by its files, and a shared note with its sources."""
    if record.tag in NOTE_TAGS:
        lines = [line for source in record.all("SOUR") for line in with_all_below(source)]
        cited = filter(None, (records.get(line.pointer) for line in lines))
        return is_marked(record) or any(map(is_mark, lines)) or any(map(is_marked, cited))
    return is_marked(record) or any(map(is_marked, record.all("NAME", "FILE", "TITL", "TEXT")))


def with_all_below(node: Node) -> Iterator[Node]:
    yield node
    for line in node.children:
        yield from with_all_below(line)
