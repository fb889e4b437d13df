"""Documents for a picker."""

import uuid
from collections.abc import Sequence

from document.models import Document
from document.queries.documents import BY_DATE, DocumentRef, as_refs, document_refs
from familienarchiv.base.forms import Option, PickerSource


def _option(document: DocumentRef) -> Option:
    return Option(
        document.id, document.title, " · ".join(filter(None, (document.date.label, document.signature)))
    )


def _matching_options(text: str) -> list[Option]:
    return [
        _option(ref)
        for ref in as_refs(Document.objects.filter(title__icontains=text).order_by(*BY_DATE)[:12])
    ]


def _options_by_id(ids: Sequence[uuid.UUID]) -> list[Option]:
    documents = document_refs(ids)
    return [_option(documents[pk]) for pk in ids if pk in documents]


DOCUMENTS = PickerSource(_matching_options, _options_by_id, "document:suggestions")
