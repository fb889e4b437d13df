"""Finds a file's facts, citations and sources again: among what the last import wrote, or in the archive."""

import uuid
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from familienarchiv.base.text import match_words
from person.fact_types import BAPTISMS, BURIALS

#: As `as_written` gives them.
Written = Mapping[str, str]
#: Two things are taken for one if such a function gives the same for both, and not None.
Likeness = Callable[[Written], Hashable]


class Memo(NamedTuple):
    """What an import remembers of one record."""

    id: uuid.UUID
    #: What the file said.
    seen: Written
    #: What the import has put into the record. It differs from `seen` where somebody's own value stayed.
    written: Written

    @classmethod
    def load(cls, entry: Sequence[Any]) -> "Memo":
        return cls(uuid.UUID(entry[0]), entry[1], entry[-1])

    def dump(self) -> list[Any]:
        return [self.id.hex, self.seen] + ([] if self.written == self.seen else [self.written])


def pair(file: Sequence[Written], known: Sequence[Written], likenesses: Iterable[Likeness]) -> dict[int, int]:
    """From the place in `file` to that in `known`. Equal ones first, then by each likeness in turn."""
    pairs: dict[int, int] = {}
    for likeness in (_equal, *likenesses):
        if len(pairs) == min(len(file), len(known)):
            break
        taken, waiting = set(pairs.values()), defaultdict[Hashable, deque[int]](deque)
        for index, values in enumerate(known):
            if index not in taken:
                waiting[likeness(values)].append(index)
        keys = {index: likeness(values) for index, values in enumerate(file) if index not in pairs}
        uses = Counter(keys.values())
        for index, key in keys.items():
            is_clear = likeness is _equal or uses[key] == len(waiting[key]) == 1
            if key is not None and waiting[key] and is_clear:
                pairs[index] = waiting[key].popleft()
    return pairs


def same(*names: str, stated: str = "") -> Likeness:
    """Alike in these values, of which `stated` must not be empty."""

    def likeness(values: Written) -> Hashable:
        return None if stated and not values.get(stated) else tuple(values.get(name) for name in names)

    return likeness


def _equal(values: Written) -> Hashable:
    return frozenset(values.items())


def _once_in_a_life(values: Written) -> Hashable:
    return next((kinds for kinds in (BAPTISMS, BURIALS) if values["type"] in kinds), None)


def _number_and_first_word(values: Written) -> Hashable:
    """Programs give a deleted source's number to the next one."""
    return (values["xref"], *match_words(values.get("title", ""))[:1]) if values.get("xref") else None


_CITED = ("source_id", "fact_id", "about")
#: For what the same tree said before, and may have corrected since.
CORRECTED_FACT = (
    *(same("type", "name", name, stated=name) for name in ("value", "date", "place")),
    same("type", "name"),
)
CORRECTED_CITATION = (same(*_CITED, "page"), same(*_CITED))
CORRECTED_SOURCE = (
    same("uid", stated="uid"),
    same("title", "author", "text", "call_number"),
    same("title", "xref"),
    same("title"),
    _number_and_first_word,
)
#: For what was in the archive before this tree.
SAME_FACT = (
    same("type", "name", "value", "date", "place"),
    same("type", "name", "value", "date"),
    _once_in_a_life,
)
SAME_CITATION = (same(*_CITED, "page"),)
SAME_SOURCE = (same("title", "author", "publication", "repository", "call_number", "text"),)
