"""Finds the document that each row of a list stands for, if the archive has it."""

import uuid
from collections.abc import Sequence

from django.utils.translation import gettext as _

from document.catalogue.entries import Entry
from document.catalogue.merging import fingerprint
from document.models import Document, DocumentSource
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.identity import Remembered, recognise_rows
from person.sheets.names import read_names


def without_repeats(entries: Sequence[Entry], report: ImportReport) -> list[Entry]:
    """A Signatur belongs to the first row that has it."""
    first: dict[str, Entry] = {}
    kept = []
    for entry in entries:
        original = first.setdefault(entry.signature, entry) if entry.signature else entry
        place = {"signature": entry.signature, "row": original.row.number}
        if original is not entry and (entry.row.cells, entry.row.notes) == (
            original.row.cells,
            original.row.notes,
        ):
            report.warn(
                entry.row.where, _("Die Zeile wiederholt Zeile %(row)d und wird ausgelassen.") % place
            )
            continue
        if original is not entry:
            message = _(
                "Die Signatur „%(signature)s“ steht schon in Zeile %(row)d. Hier kommt sie in die Notizen."
            )
            report.warn(entry.row.where, message % place)
            _give_up_signature(entry)
        kept.append(entry)
    return kept


def match_documents(
    entries: Sequence[Entry], sources: dict[uuid.UUID, DocumentSource], origin: str, report: ImportReport
) -> dict[int, uuid.UUID]:
    """By position: through the id in an export, else the Signatur, else what an earlier import remembers."""
    signatures = dict(Document.objects.values_list("pk", "signature"))
    ids = {str(pk): pk for pk in signatures}
    holders = {signature: pk for pk, signature in signatures.items() if signature}
    imported_as = {source.signature: pk for pk, source in sources.items() if source.signature}
    found: dict[int, uuid.UUID] = {}
    taken: set[uuid.UUID] = set()
    for index, entry in enumerate(entries):
        pk = ids.get(entry.row["archive_id"])
        if pk is None:
            pk = imported_as.get(entry.signature) or holders.get(entry.signature)
            if pk in sources and sources[pk].origin != origin and _is_another_letter(entry, sources[pk]):
                pk = None
        if pk and pk not in taken:
            found[index] = pk
            taken.add(pk)
    rest = [index for index in range(len(entries)) if index not in found]
    earlier = [source for pk, source in sources.items() if pk not in taken]
    for index in rest:
        _check_signature(entries[index], None, holders, report)
    recognised = recognise_rows(
        [entries[index].keys() for index in rest],
        [Remembered(source.origin, source.keys) for source in earlier],
        origin,
        # Two different Signaturen are two letters, however alike.
        lambda row, known: not (entries[rest[row]].signature and earlier[known].signature),
    )
    for index, pk in found.items():
        _check_signature(entries[index], pk, holders, report)
    return found | {rest[row]: earlier[known].document_id for row, known in recognised.items()}


def _is_another_letter(entry: Entry, source: DocumentSource) -> bool:
    """Two lists can both count from 1. The second must not overwrite the letters of the first."""
    agreeing = [
        fingerprint(entry.values[name]) == source.values[name]
        for name in ("title", "date", "transcription")
        if source.values.get(name) and fingerprint(entry.values.get(name, ""))
    ]
    other_people = any(
        entry.row[side]
        and source.values.get(side)
        and not any(
            text.startswith(name.text) for name in read_names(entry.row[side]) for text in source.values[side]
        )
        for side in ("senders", "receivers")
    )
    return other_people and bool(agreeing) and not any(agreeing)


def _check_signature(
    entry: Entry, pk: uuid.UUID | None, holders: dict[str, uuid.UUID], report: ImportReport
) -> None:
    if holders.get(entry.signature, pk) != pk:
        message = _(
            "Die Signatur „%(signature)s“ trägt schon ein anderes Dokument. Hier kommt sie in die Notizen."
        )
        report.warn(entry.row.where, message % {"signature": entry.signature})
        _give_up_signature(entry)


def _give_up_signature(entry: Entry) -> None:
    entry.row.keep(_("Signatur"), entry.values.pop("signature"))
