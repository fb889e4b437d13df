"""Keeps what a file marks as confidential out of the fields that readers see."""

from collections.abc import Mapping

from familienarchiv.base.i18n import gettext as _
from person.gedcom.events import Findings
from person.gedcom.facts import NOTE_TAGS
from person.gedcom.lines import Fate, Node, is_mark
from person.gedcom.marks import CURATORS, holds_mark, is_marked, with_all_below
from person.gedcom.tags import CONFIDENTIAL_NOTES

#: What stands below these ends in the notes, whichever line they hang on.
_REMARKS = ("NOTE", "SNOTE", "SOUR", "OBJE")
#: These become relationships, which have a visibility of their own.
_LINKS = ("FAMC", "FAMS", "ASSO")


def take_out_confidential(record: Node, findings: Findings) -> dict[str, object]:
    """Moves marked lines to the notes, so that no field shows them. Returns values for the person."""
    values: dict[str, object] = {}
    records, kept = findings.facts.records, []
    if is_marked(record):
        values["visibility"] = CURATORS
        findings.warnings.append(_("Die Datei nennt die Person vertraulich. Nur Bearbeitende sehen sie."))
    for line in record.children:
        is_link = line.tag in _LINKS and line.pointer not in ("", "VOID")
        if is_link or line.fate is Fate.STORED or not holds_mark(line, records):
            kept.append(line)
            continue
        if line.text("TYPE") == CONFIDENTIAL_NOTES:
            findings.confidential = True
            for each in (line, *line.children):
                each.fate = Fate.STORED
            kept += line.all("NOTE")
        elif _may_stay(line, is_restricted=bool(values.get("visibility"))):
            kept.append(line)
            findings.marked.append(line)
        else:
            findings.lines.append(worded := findings.facts.fact(line))
            findings.confidential |= bool(worded)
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
    return not any(is_mark(each) for part in parts for each in with_all_below(part))


def restrict_notes(values: dict[str, object], findings: Findings) -> None:
    if findings.confidential:
        values["notes_visibility"] = CURATORS
        message = _("Vertrauliche Angaben stehen in den Notizen. Die Notizen sehen nur Bearbeitende.")
        findings.warnings.append(message)


def with_open_visibility(written: Mapping[str, str], incoming: Mapping[str, object]) -> dict[str, str]:
    """What an import last wrote. It may restrict what is open, unless a curator has opened it."""
    return {name: "FAMILY" for name in incoming if name.endswith("visibility")} | dict(written)
