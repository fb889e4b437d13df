"""What a file marks with RESN as confidential or private."""

from collections.abc import Iterator, Mapping

from familienarchiv.base.i18n import gettext as _
from person.gedcom.events import Findings
from person.gedcom.facts import NOTE_TAGS
from person.gedcom.lines import Node
from person.gedcom.tags import CONFIDENTIAL_NOTES, DECEASED

CURATORS = "CURATORS"
_MARKS = ("RESN", "_RESN")
#: What stands below these ends in the notes, whichever line they hang on.
_REMARKS = ("NOTE", "SNOTE", "SOUR", "OBJE")
#: These become relationships, which have a visibility of their own.
_LINKS = ("FAMC", "FAMS", "ASSO")
#: The notes quote nothing of what these point to.
_MEMBERS = ("FAMC", "FAMS", "HUSB", "WIFE", "CHIL")


def is_mark(line: Node) -> bool:
    """ "locked" only forbids changes."""
    return line.tag in _MARKS and ("confidential" in line.value.lower() or "privacy" in line.value.lower())


def is_marked(node: Node) -> bool:
    return any(map(is_mark, node.children))


def holds_mark(node: Node, records: Mapping[str, Node], *, skip: tuple[str, ...] = ()) -> bool:
    """On the line or anywhere below it, or on what the notes quote of a record that one of them cites."""
    cited = records.get(node.pointer) if node.pointer and node.tag not in _MEMBERS else None
    if cited and _quotes_mark(cited, records):
        return True
    return bool(node.children) and marked_within(node, records, skip=skip)


def marked_within(node: Node, records: Mapping[str, Node], *, skip: tuple[str, ...] = ()) -> bool:
    """Like `holds_mark`, whatever the line itself points to."""
    return is_marked(node) or any(holds_mark(line, records) for line in node.children if line.tag not in skip)


def _quotes_mark(record: Node, records: Mapping[str, Node]) -> bool:
    """A witness is quoted by name, a picture by its files, and a shared note with its sources."""
    if record.tag in NOTE_TAGS:
        lines = [line for source in record.all("SOUR") for line in _with_all_below(source)]
        cited = filter(None, (records.get(line.pointer) for line in lines))
        return is_marked(record) or any(map(is_mark, lines)) or any(map(is_marked, cited))
    return is_marked(record) or any(map(is_marked, record.all("NAME", "FILE", "TITL", "TEXT")))


def _with_all_below(node: Node) -> Iterator[Node]:
    yield node
    for line in node.children:
        yield from _with_all_below(line)


def take_out_confidential(record: Node, findings: Findings) -> dict[str, object]:
    """Moves marked lines to the notes, so that no field shows them. Returns values for the person."""
    values: dict[str, object] = {}
    records, kept = findings.facts.records, []
    if is_marked(record):
        values["visibility"] = CURATORS
        findings.warnings.append(_("Die Datei nennt die Person vertraulich. Nur Bearbeitende sehen sie."))
    for line in record.children:
        if (line.tag in _LINKS and line.pointer) or not holds_mark(line, records):
            kept.append(line)
            continue
        findings.confidential = True
        if line.text("TYPE") == CONFIDENTIAL_NOTES:
            kept += line.all("NOTE")
        elif _may_stay(line, is_restricted=bool(values.get("visibility"))):
            kept.append(line)
        else:
            findings.lines.append(findings.facts.fact(line))
            if line.tag == "DEAT" and not line.denied:
                values["deceased"] = True
    record.children = kept
    return values


def _may_stay(line: Node, *, is_restricted: bool) -> bool:
    """Whether all that is marked in it ends in the notes anyway. A picture would become the portrait."""
    if line.tag == "OBJE":
        return is_restricted
    if line.tag in (*NOTE_TAGS, "ADOP"):
        return True
    parts = (part for part in line.children if part.tag not in _REMARKS)
    return not any(is_mark(each) for part in parts for each in _with_all_below(part))


def restrict_notes(values: dict[str, object], findings: Findings) -> None:
    if findings.confidential:
        values["notes_visibility"] = CURATORS
        if DECEASED in findings.lines:  # Or readers, who lack that line, would be told an age today.
            values["deceased"] = True
        message = _("Vertrauliche Angaben stehen in den Notizen. Die Notizen sehen nur Bearbeitende.")
        findings.warnings.append(message)


def with_open_visibility(written: Mapping[str, str], incoming: Mapping[str, object]) -> dict[str, str]:
    """What an import last wrote. It may restrict what is open, unless a curator has opened it."""
    return {name: "FAMILY" for name in incoming if name.endswith("visibility")} | dict(written)
