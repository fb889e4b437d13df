"""Reads an INDI record."""

import re

from familienarchiv.base.i18n import gettext as _
from person.gedcom.confidential import is_mark, take_out_confidential
from person.gedcom.events import Findings, dated
from person.gedcom.facts import NOTE_TAGS, FactWriter
from person.gedcom.lines import Node, one_line
from person.gedcom.names import NAME_TAGS, read_names
from person.gedcom.tags import BOOKKEEPING, DECEASED, NAMELESS
from person.gedcom.titles import follows_name, precedes_name
from person.gedcom.tree import Individual

_SEXES = {"M": "M", "F": "F", "W": "F", "X": "X", "D": "X", "U": "U", "": "U", "?": "U"}
_UID = re.compile(r"[0-9a-f]{32}")
_PICTURE = re.compile(r"\.(?:jpe?g|png|gif|tiff?|webp|bmp|heic|heif)$", re.I)


def read_individual(record: Node, findings: Findings) -> Individual:
    """Leaves the notes to the caller, since the person's families may add to them."""
    restrictions = take_out_confidential(record, findings)
    lines = _by_purpose(record, findings)
    values: dict[str, object] = {**read_names(lines["NAME"], findings)}
    for line in lines["TITL"]:
        title = one_line(line.value)
        if not (values["title"] or line.children) and precedes_name(title):
            values["title"] = title
        elif values["last_name"] and not line.children and follows_name(title):
            values["last_name"] = f"{str(values['last_name']).removesuffix(f' {title}')} {title}"
        else:
            findings.lines.insert(0, findings.facts.fact(line))
    if not any(values.values()):
        values["first_name"] = NAMELESS
        findings.warnings.append(
            _("Die Person hat keinen Namen und heißt hier „%(name)s“.") % {"name": NAMELESS}
        )
    sex = record.text("_SEX") or record.text("SEX")
    values["sex"] = _SEXES.get(sex[:1].upper(), "U")
    if sex[:1].upper() not in _SEXES:
        findings.lines.append(f"Geschlecht: {sex}")
    deaths = [line for line in lines["DEAT"] if not line.denied]
    values["birth"], values["birth_place"] = findings.take_first(dated(lines["BIRT"]))
    death, place = values["death"], values["death_place"] = findings.take_first(dated(deaths))
    if record.first("_DECEASED"):
        values["deceased"] = True
    elif deaths and not (death.known or death.wording or place):
        findings.lines.append(DECEASED)
    for wedding in dated(lines["MARR"]):
        findings.keep_lone_wedding(*wedding)
    return Individual(
        record.xref,
        record.line,
        values | restrictions,
        uid=read_uid(record),
        family_member=record.first("_NOT_FAMILY") is None,
        pictures=_pictures(lines["OBJE"], findings.facts),
    )


def _by_purpose(record: Node, findings: Findings) -> dict[str, list[Node]]:
    """The lines that have a field. All others go into `findings`."""
    lines: dict[str, list[Node]] = {"NAME": [], "TITL": [], "BIRT": [], "DEAT": [], "MARR": [], "OBJE": []}
    for line in record.children:
        tag = line.tag
        if tag in lines:
            lines[tag].append(line)
            if tag == "OBJE" and line.first("_PORTRAIT") is None:
                findings.lines.append(findings.facts.fact(line))
        elif (
            tag in BOOKKEEPING
            or is_mark(line)
            or tag in ("SEX", "_SEX")
            or (tag == "ASSO" and line.pointer not in ("", "VOID"))
        ):
            continue
        elif tag in NOTE_TAGS:
            findings.texts.append(line)
        elif tag in NAME_TAGS:
            lines["NAME"].append(line)
        elif tag == "ALIA" and not line.pointer:
            lines["NAME"].append(Node("_AKA", line.value))
        else:
            findings.lines.append(findings.facts.fact(line) or ("Adoption: ja" if tag == "ADOP" else ""))
    return lines


def read_uid(record: Node) -> str:
    """Older programs append a checksum to the UUID. Anything shorter is not unique across files."""
    text = record.text("UID", "_UID")
    match = _UID.match(text.lower().replace("-", "").strip("{}")) if text else None
    return match[0] if match and match[0].strip("0") else ""


def _pictures(lines: list[Node], facts: FactWriter) -> tuple[str, ...]:
    if not lines:
        return ()
    preferred = sorted(lines, key=lambda line: line.text("_PRIM").upper() != "Y")
    files = (file for line in preferred for file in facts.records.get(line.pointer, line).all("FILE"))
    return tuple(
        path
        for file in files
        if _PICTURE.search(path := file.value.strip()) or file.text("FORM").startswith("image/")
    )
