"""Marks a query's words in texts that are HTML already."""

import html
import re
from collections.abc import Sequence

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from familienarchiv.base.search.excerpts import best_hit, hits
from familienarchiv.base.search.query import Query

#: The id of the mark that a search result shows, for the link to it.
ANCHOR = "fundstelle"
_TAG = re.compile(r"(<[^>]*>)")


def with_marks(texts: Sequence[str], query: Query) -> list[SafeString]:
    """The texts must be escaped. A word may run across tags, and then gets a mark in each."""
    split = [_TAG.split(text) for text in texts]
    plain = ["".join(map(html.unescape, parts[::2])) for parts in split]
    best = best_hit("\n\n".join(plain), query)
    marked, offset = [], 0
    for parts, text in zip(split, plain, strict=True):
        found = [(hit.start, hit.end) for hit in hits(text, query)]
        marked.append(_marked(parts, found, best.start - offset if best else -1))
        offset += len(text) + 2
    return marked


def _marked(parts: list[str], found: list[tuple[int, int]], anchor: int) -> SafeString:
    """`parts` are text and tags by turns, and the numbers count characters of the text alone."""
    written, position = [], 0
    waiting = found[::-1]
    for index, part in enumerate(parts):
        if index % 2:
            written.append(part)
            continue
        text, done = html.unescape(part), 0
        while waiting and waiting[-1][0] < position + len(text):
            start, end = (edge - position for edge in waiting.pop())
            if end > len(text):
                waiting.append((position + len(text), position + end))
            start = max(start, done)
            opening = f'<mark id="{ANCHOR}">' if position + start == anchor else "<mark>"
            written += [escape(text[done:start]), opening, escape(text[start:end]), "</mark>"]
            done = max(end, start)
        written.append(escape(text[done:]))
        position += len(text)
    return mark_safe("".join(written))
