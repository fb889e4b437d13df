"""Finds the document that each row of a list stands for, if the archive has it."""

import uuid
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from document.catalogue.correspondents import SIDES
from document.catalogue.entries import Entry
from document.catalogue.merging import fingerprint
from document.models import Document, DocumentSource
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.identity import Remembered, recognise_rows
from person.sheets.names import read_names


class Match(NamedTuple):
    """A source without a document tells of one that somebody has deleted."""

    document_id: uuid.UUID | None = None
    source: DocumentSource | None = None


def without_repeats(entries: Sequence[Entry], report: ImportReport) -> list[Entry]:
    """A Signatur belongs to the first row that has it."""
    first: dict[str, Entry] = {}
    kept = []
    for entry in entries:
        row = entry.row
        original = first.setdefault(entry.signature, entry).row if entry.signature else row
        place = {"signature": entry.signature, "row": original.number}
        if original is not row and (row.cells, row.notes) == (original.cells, original.notes):
            report.warn(row.where, _("Die Zeile wiederholt Zeile %(row)d und wird ausgelassen.") % place)
            continue
        if original is not row:
            message = _("Die Signatur „%(signature)s“ steht schon in Zeile %(row)d und kommt in die Notizen.")
            report.warn(row.where, message % place)
            _give_up_signature(entry)
        kept.append(entry)
    return kept


def match_documents(entries: Sequence[Entry], origin: str, report: ImportReport) -> list[Match]:
    """Through the id in an export, else the Signatur, else what an earlier import remembers of the row."""
    sources = list(DocumentSource.objects.order_by("created_at", "pk"))
    signatures = dict(Document.objects.values_list("pk", "signature"))
    holders = {signature: pk for pk, signature in signatures.items() if signature}
    found = _by_name(entries, sources, signatures, origin)
    for index, entry in enumerate(entries):
        if holders.get(entry.signature) not in (None, found.get(index, Match()).document_id):
            message = _(
                "Die Signatur „%(signature)s“ trägt schon ein anderes Dokument. Sie kommt in die Notizen."
            )
            report.warn(entry.row.where, message % {"signature": entry.signature})
            _give_up_signature(entry)
    rest = [index for index in range(len(entries)) if index not in found]
    taken = {match.source for match in found.values()}
    earlier = [source for source in sources if source not in taken]
    recognised = recognise_rows(
        [entries[index].keys() for index in rest],
        [Remembered(source.origin, source.keys) for source in earlier],
        origin,
        # Two different Signaturen are two letters, however alike.
        lambda row, known: not (entries[rest[row]].signature and earlier[known].signature),
    )
    found |= {
        rest[row]: Match(earlier[known].document_id, earlier[known]) for row, known in recognised.items()
    }
    return [found.get(index, Match()) for index in range(len(entries))]


def _by_name(
    entries: Sequence[Entry], sources: list[DocumentSource], signatures: dict[uuid.UUID, str], origin: str
) -> dict[int, Match]:
    source_of = {source.document_id: source for source in sources}
    by_id = {str(pk): Match(pk, source_of.get(pk)) for pk in signatures}
    # The later wins: a deleted document, one that has the Signatur now, one that was imported under it.
    by_signature = {source.signature: Match(None, source) for source in sources if not source.document_id}
    by_signature |= {signature: by_id[str(pk)] for pk, signature in signatures.items()}
    by_signature |= {each.signature: Match(each.document_id, each) for each in sources if each.document_id}
    by_signature.pop("", None)
    found: dict[Match, int] = {}
    for index, entry in enumerate(entries):
        if match := by_id.get(entry.row["archive_id"]):
            found.setdefault(match, index)
        elif match := by_signature.get(entry.signature):
            source = match.source
            if not (source and source.origin != origin and _is_another_letter(entry, source)):
                found.setdefault(match, index)
    return {index: match for match, index in found.items()}


def _is_another_letter(entry: Entry, source: DocumentSource) -> bool:
    """Two lists can both count from 1. The second must not overwrite the letters of the first."""
    agreeing = [
        fingerprint(entry.values[name]) == source.values[name]
        for name in ("title", "date", "transcription")
        if source.values.get(name) and fingerprint(entry.values.get(name, ""))
    ]
    other_people = any(
        not any(text.startswith(name.text) for name in read_names(entry.row[side]) for text in earlier)
        for side in SIDES
        if entry.row[side] and (earlier := source.values.get(side))
    )
    differences_needed = 2 if entry.signature.isdigit() else 3
    return not any(agreeing) and len(agreeing) + other_people >= differences_needed


def _give_up_signature(entry: Entry) -> None:
    entry.row.keep("Signatur", entry.values.pop("signature"))
