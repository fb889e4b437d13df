"""The passage of a text in which a query's words stand, in the text's own spelling."""

import re
import sys
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from familienarchiv.base.search.lexemes import lexemes_of, tokens
from familienarchiv.base.search.query import NO_QUERY, Query, Term
from familienarchiv.base.search.words import WORD
from familienarchiv.base.struck import Piece, pieces
from familienarchiv.base.text import fold

_BEFORE, _LENGTH = 70, 240
_MOST_HITS = 40
_SOUNDS = str.maketrans("ckzdpy", "ttttfi", "aeh")
_NO_LETTER_OR_REPEAT = re.compile(r"\W+|(.)(?=\W*\1)")
_SPACE = re.compile(r"\s+")


class Hit(NamedTuple):
    start: int
    end: int
    term: Term


class Span(NamedTuple):
    text: str
    marked: bool


class StruckSpan(Span):
    """Words that the writer struck out."""

    struck = True


def hits(text: str, query: Query, start: int = 0, end: int = sys.maxsize) -> Iterator[Hit]:
    if not query.clauses:
        return
    candidates = _candidates(query)
    for match in WORD.finditer(text, start, end):
        for term in candidates(match[0]):
            if last := _end_of(term, match):
                yield Hit(match.start(), last, term)
                break


def highlighted(text: str, query: Query) -> list[Span]:
    return _spans(text, list(hits(text, query)), 0, len(text))


def excerpt(texts: list[str], query: Query) -> list[Span]:
    """Around the most different terms, from the first text that has any; else how the first text begins."""
    for parts in map(pieces, texts):
        if best := best_hit("".join(part.text for part in parts), query):
            return _passage(parts, query, best.start, best.end)
    return _passage(pieces(texts[0]), NO_QUERY, 0, 0) if texts else []


def best_hit(text: str, query: Query) -> Hit | None:
    best, most = None, 0
    close: list[Hit] = []
    for hit in islice(hits(text, query), _MOST_HITS):
        close = [*(earlier for earlier in close if hit.end - earlier.start <= _LENGTH - _BEFORE), hit]
        if (different := len({one.term.typed for one in close})) > most:
            best, most = close[0], different
        if most >= len(query.clauses):
            break
    return best


@lru_cache(maxsize=1)
def _candidates(query: Query) -> Callable[[str], list[Term]]:
    """From a word to the terms that it matches or begins. The excerpts of one page share its memory."""
    terms = query.terms
    outlines = {_outline(lexeme) for term in terms for lexeme in term.single | term.sequence[0]}
    may_match = re.compile("|".join(outlines)).search

    @lru_cache(maxsize=2**14)
    def candidates(written: str) -> list[Term]:
        if not may_match(_outline(written)):
            return []
        lexemes = lexemes_of(written)
        return [term for term in terms if term.is_among(lexemes) or term.sequence[0] & lexemes]

    return candidates


@lru_cache(maxsize=2**14)
def _outline(word: str) -> str:
    """What no spelling rule changes. It spares nearly all words the costly look at their stems and parts."""
    return _NO_LETTER_OR_REPEAT.sub("", fold(word).translate(_SOUNDS))


def _end_of(term: Term, match: re.Match[str]) -> int | None:
    found = tokens(match[0])
    if any(term.is_among({*token.whole, *token.parts}) for token in found):
        return match.end()
    following = islice(WORD.finditer(match.string, match.start()), len(term.words))
    run = [({*token.whole}, word.end()) for word in following for token in tokens(word[0])]
    for skipped in range(min(len(found), len(run) - len(term.words) + 1)):
        if all(wanted & whole for wanted, (whole, _end) in zip(term.sequence, run[skipped:], strict=False)):
            return run[skipped + len(term.words) - 1][1]
    return None


def _passage(parts: list[Piece], query: Query, first: int, last: int) -> list[Span]:
    text = "".join(part.text for part in parts)
    start = max(first - _BEFORE, 0)
    if start and (space := _SPACE.search(text, start, first)):
        start = space.end()
    end = min(max(start + _LENGTH, min(last, first + 2 * _LENGTH)), len(text))
    if space := _SPACE.search(text, end, end + 30):
        end = space.start()
    elif len(text) <= end + 30:
        end = len(text)
    found, spans, position = list(hits(text, query, start, end)), [], 0
    for part in parts:
        left, right = max(position, start), min(position + len(part.text), end)
        position += len(part.text)
        if left < right:
            within = [hit._replace(start=max(hit.start, left)) for hit in found if hit.end > left]
            kind = StruckSpan if part.struck else Span
            spans += [
                kind(*span) for span in _spans(text, within, left, right) if span.text or not part.struck
            ]
    return [Span("… " if start else "", False), *spans, Span(" …" if end < len(text) else "", False)]


def _spans(text: str, found: list[Hit], start: int, end: int) -> list[Span]:
    spans = []
    for hit in found:
        if start <= hit.start < end:
            spans += [Span(text[start : hit.start], False), Span(text[hit.start : min(hit.end, end)], True)]
            start = hit.end
    spans.append(Span(text[start:end], False))
    return [Span(_SPACE.sub(" ", span.text), span.marked) for span in spans]
