"""The passage of a text in which a query's words stand, in the text's own spelling."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from familienarchiv.base.search.lexemes import tokens
from familienarchiv.base.search.query import Query, Term
from familienarchiv.base.search.words import WORD
from familienarchiv.base.text import fold

_BEFORE, _LENGTH = 70, 240
_MOST_HITS = 40
_SOUNDS = str.maketrans("ckzdp", "ttttf", "aeiouyh")
_NO_LETTER_OR_REPEAT = re.compile(r"\W+|(.)(?=\W*\1)")
_SPACE = re.compile(r"\s+")


class Hit(NamedTuple):
    start: int
    end: int
    term: Term


class Span(NamedTuple):
    text: str
    marked: bool


def hits(text: str, query: Query) -> Iterator[Hit]:
    if not (terms := query.terms):
        return
    outlines = {_outline(lexeme) for term in terms for lexeme in term.single | term.sequence[0]}
    for match in WORD.finditer(text):
        outline = _outline(match[0])
        if any(wanted in outline for wanted in outlines):
            for term in terms:
                if end := _end_of(term, match):
                    yield Hit(match.start(), end, term)
                    break


def highlighted(text: str, query: Query) -> list[Span]:
    return _spans(text, list(hits(text, query)), 0, len(text))


def excerpt(texts: list[str], query: Query) -> list[Span]:
    """Around the most different terms, from the first text that has any; else how the first text begins."""
    for text in texts:
        if found := list(islice(hits(text, query), _MOST_HITS)):
            best = max(found, key=lambda first: len({hit.term for hit in _shown_with(first, found)}))
            return _passage(text, found, best.start, best.end)
    return _passage(texts[0], [], 0, 0) if texts else []


@lru_cache(maxsize=2**15)
def _outline(word: str) -> str:
    """What no spelling rule changes. It spares nearly all words the costly look at their stems and parts."""
    return _NO_LETTER_OR_REPEAT.sub("", fold(word).translate(_SOUNDS))


def _end_of(term: Term, match: re.Match[str]) -> int | None:
    found = tokens(match[0])
    if any(term.is_among(token.whole | token.parts) for token in found):
        return match.end()
    if len(term.words) == 1:
        return None
    following = islice(WORD.finditer(match.string, match.start()), len(term.words))
    run = [(token.whole, word.end()) for word in following for token in tokens(word[0])]
    for skipped in range(min(len(found), len(run) - len(term.words) + 1)):
        if all(wanted & whole for wanted, (whole, _end) in zip(term.sequence, run[skipped:], strict=False)):
            return run[skipped + len(term.words) - 1][1]
    return None


def _shown_with(first: Hit, found: list[Hit]) -> list[Hit]:
    return [hit for hit in found if first.start <= hit.start and hit.end <= first.start + _LENGTH - _BEFORE]


def _passage(text: str, found: list[Hit], first: int, last: int) -> list[Span]:
    start = max(first - _BEFORE, 0)
    if start and (space := _SPACE.search(text, start, first)):
        start = space.end()
    end = min(max(start + _LENGTH, min(last, first + 2 * _LENGTH)), len(text))
    if space := _SPACE.search(text, end, end + 30):
        end = space.start()
    elif len(text) <= end + 30:
        end = len(text)
    spans = _spans(text, found, start, end)
    return [Span("… " if start else "", False), *spans, Span(" …" if end < len(text) else "", False)]


def _spans(text: str, found: list[Hit], start: int, end: int) -> list[Span]:
    spans = []
    for hit in found:
        if start <= hit.start < end:
            spans += [Span(text[start : hit.start], False), Span(text[hit.start : min(hit.end, end)], True)]
            start = hit.end
    spans.append(Span(text[start:end], False))
    return [Span(_SPACE.sub(" ", span.text), span.marked) for span in spans]
