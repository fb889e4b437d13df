"""Mends the typing slips of a query that found nothing."""

import re
from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet

from familienarchiv.base.search.matching import Search
from familienarchiv.base.search.query import Query, parse_query
from familienarchiv.base.search.typos import is_mendable, similar_word
from familienarchiv.site.search.persons import has_person, similar_name

_MOST_WORDS = 4


def suggestion(query: Query, searched: Sequence[QuerySet[Any]]) -> str | None:
    """`searched` holds all that the reader may see."""
    text = query.text
    words = dict.fromkeys(
        word for term in query.terms if not term.is_beginning for word in re.findall(r"\w+", term.typed)
    )
    for typed in [word for word in words if is_mendable(word)][:_MOST_WORDS]:
        if not _is_known(typed, searched) and (
            mended := similar_word(typed, searched) or similar_name(typed)
        ):
            text = re.sub(rf"\b{typed}\b", mended.replace("\\", ""), text)
    return text if text != query.text else None


def _is_known(typed: str, searched: Sequence[QuerySet[Any]]) -> bool:
    query = parse_query(typed)
    return any(Search(records, query, ()).matching.exists() for records in searched) or has_person(typed)
