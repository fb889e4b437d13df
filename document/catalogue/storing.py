"""Reads and writes the documents of an import in bulk."""

import uuid
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from typing import Any

from document.catalogue.merging import LINKS, Links, Merge
from document.models import Document, DocumentSource
from document.services.titles import take_out_restricted_names
from document.services.transcription import save_transcription
from familienarchiv.account.models import User
from familienarchiv.base.bulk import analyze, copy_records
from person.models import Person

_BATCH = 500
_FIELDS = ("title", "signature", "kind", "place", "summary", "notes", "visibility")


def no_links() -> Links:
    return {name: set() for name in LINKS}


def links_of(document_ids: Collection[uuid.UUID]) -> defaultdict[uuid.UUID, Links]:
    links: defaultdict[uuid.UUID, Links] = defaultdict(no_links)
    for name in LINKS:
        model, column = _join_table(name)
        for pk, other in model.objects.filter(document__in=document_ids).values_list("document_id", column):
            links[pk][name].add(other)
    return links


def store(merges: Sequence[Merge], *, actor: User | None, advance: Callable[[int], None]) -> None:
    # One document may take the Signatur that another gives up.
    if leaving := [merge.document.pk for merge in merges if merge.replaced.get("signature")]:
        Document.objects.filter(pk__in=leaving).update(signature="")
    for start in range(0, len(merges), _BATCH):
        batch = merges[start : start + _BATCH]
        Document.objects.bulk_create(merge.document for merge in batch if merge.is_new)
        for merge in batch:
            if not merge.is_new:
                _update(merge, actor)
        for name in LINKS:
            _relink(name, [merge for merge in batch if name in merge.changed])
        DocumentSource.objects.bulk_create(
            (merge.source for merge in batch),
            update_conflicts=True,
            unique_fields=["id"],
            update_fields=["document", "origin", "signature", "keys", "values"],
        )
        take_out_restricted_names(Document.objects.filter(pk__in=[merge.document.pk for merge in batch]))
        advance(start + len(batch))
    if len(merges) >= _BATCH:
        analyze(Document, Person, *(_join_table(name)[0] for name in LINKS))


def _update(merge: Merge, actor: User | None) -> None:
    document = merge.document
    fields = [name for name in _FIELDS if name in merge.changed]
    if "title" in merge.changed:
        fields.append("title_made_in")
    if "date" in merge.changed:
        fields += Document.date.values(document.date)
    if fields:
        document.save(update_fields=fields)
    if "transcription" in merge.changed:
        save_transcription(actor=actor, document_id=document.pk, text=document.transcription)


def _relink(name: str, merges: Sequence[Merge]) -> None:
    model, column = _join_table(name)
    model.objects.filter(document__in=[merge.document.pk for merge in merges if not merge.is_new]).delete()
    copy_records(
        model,
        (
            model(document_id=merge.document.pk, **{column: other})
            for merge in merges
            for other in merge.links[name]
        ),
    )


def _join_table(name: str) -> tuple[Any, str]:
    return getattr(Document, name).through, "tag_id" if name == "tags" else "person_id"
