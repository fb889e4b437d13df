"""What a file marks with RESN as confidential or private."""

from collections.abc import Mapping

from familienarchiv.base.i18n import gettext as _
from person.gedcom.events import Findings
from person.gedcom.lines import Node
from person.gedcom.tags import CONFIDENTIAL_NOTES

CURATORS = "CURATORS"
_MARKS = ("RESN", "_RESN")
#: What stands below these ends in the notes, whichever line they hang on.
_REMARKS = ("NOTE", "SNOTE", "SOUR", "OBJE")
#: These become relationships, which have a visibility of their own.
_LINKS = ("FAMC", "FAMS", "ASSO")


def is_marked(node: Node) -> bool:
    """ "locked" only forbids changes."""
    for line in node.children:
        if line.tag in _MARKS and ("confidential" in line.value.lower() or "privacy" in line.value.lower()):
            return True
    return False


def holds_mark(node: Node, records: Mapping[str, Node], *, skip: tuple[str, ...] = ()) -> bool:
    """On the line, anywhere below it, or on a shared note, source or picture that one of them cites."""
    if node.pointer and node.tag in _REMARKS and (cited := records.get(node.pointer)) and is_marked(cited):
        return True
    return bool(node.children) and (
        is_marked(node) or any(holds_mark(line, records) for line in node.children if line.tag not in skip)
    )


def take_out_confidential(record: Node, findings: Findings) -> dict[str, object]:
    """Moves marked lines to the notes, so that no field shows them. Returns values for the person."""
    values: dict[str, object] = {}
    records, kept = findings.facts.records, []
    if is_marked(record):
        values["visibility"] = CURATORS
        findings.warnings.append(_("Die Datei nennt die Person vertraulich. Nur Bearbeitende sehen sie."))
    for line in record.children:
        if line.tag in _MARKS and values.get("visibility"):
            continue
        if (line.tag in _LINKS and line.pointer) or not holds_mark(line, records):
            kept.append(line)
            continue
        findings.confidential = True
        if line.text("TYPE") == CONFIDENTIAL_NOTES:
            kept += line.all("NOTE")
        elif _may_stay(line, records, is_restricted=bool(values.get("visibility"))):
            kept.append(line)
        else:
            findings.lines.append(findings.facts.fact(line))
            if line.tag == "DEAT" and not line.denied:
                values["deceased"] = True
    record.children = kept
    return values


def _may_stay(line: Node, records: Mapping[str, Node], *, is_restricted: bool) -> bool:
    """Whether all that is marked in it ends in the notes anyway. A picture would become the portrait."""
    if line.tag == "OBJE":
        return is_restricted
    return line.tag in ("NOTE", "SNOTE", "ADOP") or not holds_mark(line, records, skip=_REMARKS)


def restrict_notes(values: dict[str, object], findings: Findings) -> None:
    if findings.confidential:
        values["notes_visibility"] = CURATORS
        message = _("Vertrauliche Angaben stehen in den Notizen. Die Notizen sehen nur Bearbeitende.")
        findings.warnings.append(message)


def with_open_visibility(written: Mapping[str, str], incoming: Mapping[str, object]) -> dict[str, str]:
    """What an import last wrote. It may restrict what is open, unless a curator has opened it."""
    return {name: "FAMILY" for name in incoming if name.endswith("visibility")} | dict(written)
