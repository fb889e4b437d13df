"""Makes documents of the pictures and PDFs that a ZIP brings with its tree."""

import hashlib
import re
import uuid
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from familienarchiv.account.models import User
from familienarchiv.base.errors import DomainError
from familienarchiv.base.report import ImportReport
from person.gedcom.crops import Crop, crops_in
from person.gedcom.facts import NOTE_TAGS, FactWriter
from person.gedcom.gedzip import Package
from person.gedcom.lines import Node
from person.gedcom.marks import holds_mark, is_marked
from person.gedcom.origins import Origins
from person.gedcom.shelf import Medium, shelf
from person.gedcom.tree import Tree
from person.models import PersonSource
from person.models.source import MEDIA_OF

_WEB_ADDRESS = re.compile(r"(?!file:)[a-z]{3,10}://|www\.", re.I)


@dataclass
class _Use:
    """A path, and all that the file says about it."""

    line: int
    title: str = ""
    notes: list[Node] = field(default_factory=list)
    person_ids: dict[uuid.UUID, None] = field(default_factory=dict)
    restricted: bool = False
    crops: dict[uuid.UUID, Crop] = field(default_factory=dict)


def store_media(
    tree: Tree, origins: Origins, package: Package, report: ImportReport, *, actor: User | None, dry_run: bool
) -> dict[str, uuid.UUID]:
    """The document of each path. One that somebody has deleted, or unlinked from a person, stays so."""
    uses = _uses(tree, origins)
    if not package.zipped:
        _point_out(uses, report)
    if not (uses and package.zipped):
        return {}
    row, _new = PersonSource.objects.get_or_create(source=MEDIA_OF, key=origins.source)
    writer, found = FactWriter(tree.records, escapes_html=tree.escapes_html), {}
    for path, use in uses.items():
        try:
            content = package.picture(path)
            checksum = hashlib.sha256(content).hexdigest()
            last: dict[str, Any] = row.values.get(checksum, {})
            if last and uuid.UUID(last["document"]) in origins.withdrawn:
                last = {}
            linked = [pk.hex for pk in use.person_ids]
            fresh = tuple(pk for pk in use.person_ids if pk.hex not in last.get("persons", ()))
            # A mark counts once, so that a curator can open the document.
            is_marked_now = use.restricted and not last.get("restricted")
            crops = [(pk, crop) for pk, crop in use.crops.items() if pk in fresh]
            notes = writer.notes((), use.notes)
            medium = Medium(path, content, use.title, notes, fresh, is_marked_now, crops)
            known = uuid.UUID(last["document"]) if last else None
            document_id = shelf().put(medium, known, report, actor=actor, dry_run=dry_run)
        except DomainError as refusal:
            message = _("Aus „%(path)s“ wurde kein Dokument. %(cause)s")
            where = _("Zeile %(line)d") % {"line": use.line}
            report.warn(where, message % {"path": path[:200], "cause": refusal.message})
            continue
        found[path] = document_id
        row.values[checksum] = {
            "document": document_id.hex,
            "persons": sorted({*last.get("persons", ()), *linked}),
            "restricted": use.restricted or last.get("restricted", False),
        }
    row.save()
    return found


def _point_out(uses: dict[str, _Use], report: ImportReport) -> None:
    if uses:
        message = ngettext(
            "Die Datei nennt %(count)d Bild oder Dokument, enthält es aber nicht. "
            "Packe es mit ihr in eine ZIP-Datei, dann kommt es ins Archiv.",
            "Die Datei nennt %(count)d Bilder oder Dokumente, enthält sie aber nicht. "
            "Packe sie mit ihr in eine ZIP-Datei, dann kommen sie ins Archiv.",
            len(uses),
        )
        report.warn(_("Medien"), message % {"count": len(uses)})


def _uses(tree: Tree, origins: Origins) -> dict[str, _Use]:
    uses: dict[str, _Use] = {}
    if not tree.names_files:
        return uses
    cited: set[Node] = set()
    for record in sorted(tree.records.values(), key=lambda one: one.tag == "OBJE"):
        members = [origins.of[one].person_id for one in tree.members.get(record, ())]
        if record in cited or (members and not any(members)):
            cited.update(tree.records.get(line.pointer, line) for line, _secret in _media(record, False))
            continue
        for line, is_secret in _media(record, False):
            medium = tree.records.get(line.pointer, line)
            cited.add(medium)
            for file in () if line.first("_PORTRAIT") else medium.all("FILE"):
                if (path := file.value.strip()) and not _WEB_ADDRESS.match(path):
                    use = uses.setdefault(path, _Use(file.line))
                    use.title = use.title or medium.text("TITL") or file.text("TITL") or line.text("TITL")
                    use.notes = use.notes or medium.all(*NOTE_TAGS)
                    use.person_ids |= dict.fromkeys(filter(None, members))
                    use.restricted |= is_secret or holds_mark(line, tree.records)
        if record.tag == "INDI" and members and members[0]:
            for path, crop in crops_in(record.all("OBJE"), tree.records).items():
                if path in uses:
                    uses[path].crops[members[0]] = crop
    return uses


def _media(node: Node, is_secret: bool) -> Iterator[tuple[Node, bool]]:
    """Each OBJE, and whether a line above it is marked."""
    if node.tag == "OBJE":
        yield node, is_secret
    elif node.children:
        is_secret = is_secret or is_marked(node)
        for line in node.children:
            yield from _media(line, is_secret)
