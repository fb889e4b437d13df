"""Release 0.1.0 wrote facts and citations into the notes. Importing the same file again takes them out.

Notes that nobody touched are replaced like any other field. In all others a line goes only if it still reads
as the import wrote it. What somebody has changed or deleted stays their way, and does not become a fact.
"""

import re
from collections.abc import Iterator

from familienarchiv.base.report import ImportReport
from familienarchiv.base.visibility import Visibility
from person.gedcom.drafts import Draft, FactDraft, Parts
from person.gedcom.facts import FactWriter
from person.gedcom.marks import CURATORS
from person.gedcom.origins import Origins
from person.gedcom.store_links import LinkStore
from person.gedcom.tags import FURTHER
from person.gedcom.tree import Individual, Link, Tree
from person.models import Person, Relationship

#: What stood above the citations of a name or an event.
_HEADINGS = {
    "NAME": "Zum Namen",
    "BIRT": "Zur Geburt",
    "DEAT": "Zum Tod",
    "MARR": "Zur Heirat",
    "DIV": "(?:Zur Scheidung|Zum Ende)",
}
_NEXT_HEADING = re.compile(rf"^(?:{'|'.join(_HEADINGS.values())}):", re.MULTILINE)


def take_out_of_notes(tree: Tree, origins: Origins, links: LinkStore, report: ImportReport) -> None:
    old = {one: origin for one, origin in origins.of.items() if origin.noted_at}
    if not old:
        return
    writer = FactWriter(tree.records, escapes_html=tree.escapes_html)
    persons = Person.objects.in_bulk([origin.person_id for one, origin in old.items() if one.parts])
    for one, origin in old.items():
        if one.parts and (person := persons.get(origin.person_id)):
            written = origin.values.get("written", {})
            report.updated["persons"] += _take_out(person, one, written.get("notes", ""), writer)
    earlier = {link: links.earlier(link) for link in tree.links if link.parts}
    edges = Relationship.objects.in_bulk([pk for origin, pk, _written in earlier.values() if origin.noted_at])
    for link, (_origin, pk, written) in earlier.items():
        if edge := edges.get(pk):
            report.updated["relationships"] += _take_out(edge, link, written.get("notes", ""), writer)


def _take_out(
    record: Person | Relationship, said: Individual | Link, written: str, writer: FactWriter
) -> bool:
    notes = before = record.notes.replace("\r\n", "\n").strip()
    is_restricted = getattr(record, "notes_visibility", None) == Visibility.CURATORS
    if not written or (notes == written and not is_restricted):
        return False
    said.keeps_notes = True
    for draft, text in _worded(said.parts or Parts(), writer):
        about = draft.values.get("about", "")
        if _without(written, text, about) == written:
            continue
        is_fact = isinstance(draft, FactDraft)
        # A citation could not be kept from readers.
        if _without(before, text, about) != before and (is_fact or not is_restricted):
            notes = _without(notes, text, about)
            if is_restricted:
                draft.values["visibility"] = CURATORS
            continue
        draft.declined = True
        if draft.values.get("visibility") and isinstance(said, Individual):
            said.values["notes_visibility"] = CURATORS
    if notes == before:
        return False
    record.notes = notes.strip()
    record.save()
    return True


def _worded(parts: Parts, writer: FactWriter) -> Iterator[tuple[Draft, str]]:
    for fact in parts.facts:
        yield fact, writer.fact(fact.line, FURTHER.get(fact.line.tag, "")) or "Adoption: ja"
    for citation in parts.citations:
        about = citation.values["about"]
        yield citation, f"– {writer.fact(citation.line, depth=1)}" if about else writer.fact(citation.line)


def _without(notes: str, text: str, about: str) -> str:
    """The same citation may stand in several places, so it is looked for only below its own heading."""
    whole = re.compile(rf"^{re.escape(text)}(?:\n|\Z)", re.MULTILINE)
    if not about:
        return whole.sub("", notes, count=1)
    if not (heading := re.search(rf"^{_HEADINGS[about]}:(.*)\n", notes, re.MULTILINE)):
        return notes
    following = _NEXT_HEADING.search(notes, heading.end())
    if not (found := whole.search(notes, heading.end(), following.start() if following else len(notes))):
        return notes
    below = notes[heading.end() : found.start()] + notes[found.end() :]
    is_bare = not (heading[1] or below.startswith("– "))
    return notes[: heading.start() if is_bare else heading.end()] + below
