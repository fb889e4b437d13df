"""Documents for a picker."""

import uuid
from collections.abc import Sequence

from document.queries.documents import DocumentRef, document_refs
from document.queries.search import search_documents
from familienarchiv.base.forms import Option, PickerSource
from familienarchiv.base.search.query import parse_query

_SUGGESTIONS = 12


def _option(document: DocumentRef) -> Option:
    return Option(
        document.id, document.title, " · ".join(filter(None, (document.date.label, document.signature)))
    )


def _matching_options(text: str) -> list[Option]:
    return _options_by_id(search_documents(parse_query(text, while_typing=True)).page(0, _SUGGESTIONS).ids)


def _options_by_id(ids: Sequence[uuid.UUID]) -> list[Option]:
    documents = document_refs(ids)
    return [_option(documents[pk]) for pk in ids if pk in documents]


DOCUMENTS = PickerSource(_matching_options, _options_by_id, "document:suggestions")
