"""Knows a row again in a later version of its list, although rows have no ids and get corrected and moved."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import NamedTuple

from familienarchiv.base.text import fold

#: Marks what is remembered of a row by a release later than 0.1.0.
READING = {"reading": 2}


class Remembered(NamedTuple):
    """A row of an earlier import: the list that it stood in, and its keys."""

    origin: str
    keys: Sequence[str]


def digest(*parts: str) -> str:
    return hashlib.blake2b("\x00".join(parts).encode(), digest_size=12).hexdigest()


def key_of(*parts: str) -> str:
    """Nothing unless every part is there."""
    return digest(*parts) if all(parts) else ""


def origin_of(file_name: str, sheet: str = "") -> str:
    """The same for "Briefe.xlsx" and "briefe (2).csv". Each of several sheets is a list of its own."""
    stem = re.sub(r" \(\d+\)$", "", fold(PurePath(file_name).stem))
    return f"{stem[:150]}/{fold(sheet)}"[:200] if sheet else stem[:200]


def recognise_rows(
    rows: Sequence[Sequence[str]],
    earlier: Sequence[Remembered],
    origin: str,
    plausible: Callable[[int, int], bool],
    *,
    by_likeness: bool = False,
    known: Mapping[int, int] | None = None,
) -> dict[int, int]:
    """Which of `earlier` each row is, by position. A row's first key is its whole content.

    The same content is the same row in any file. The further keys, the surest first, count only within the
    same list, and only where they single out one row on each side. A list is the same if its file has the
    same name, or if at least half of the rows of either are in the other; with `by_likeness`, also if
    half of the rows of both agree in any key. `known` are rows that were recognised in another way.
    """
    found = dict(known or {})
    taken = set(found.values())
    identical = _grouped((each.keys[0], index) for index, each in enumerate(earlier) if index not in taken)
    for index, keys in enumerate(rows):
        if index not in found and identical[keys[0]]:
            found[index] = identical[keys[0]].pop(0)
    sizes = Counter(each.origin for each in earlier)
    shared = Counter(earlier[index].origin for index in found.values())
    origins = {origin} | {name for name, count in shared.items() if count * 2 >= min(sizes[name], len(rows))}
    if by_likeness:
        ours_anywhere = {key for keys in rows for key in keys if key}
        alike = Counter(each.origin for each in earlier if not ours_anywhere.isdisjoint(each.keys))
        origins |= {name for name, count in alike.items() if count * 2 >= max(sizes[name], len(rows))}
    for level in range(1, len(rows[0]) if rows else 0):
        taken = set(found.values())
        theirs = _grouped(
            (each.keys[level], index)
            for index, each in enumerate(earlier)
            if index not in taken and each.origin in origins and level < len(each.keys)
        )
        ours = _grouped((keys[level], index) for index, keys in enumerate(rows) if index not in found)
        for key, (index, *others) in ours.items():
            if key and not others and len(theirs[key]) == 1 and plausible(index, theirs[key][0]):
                found[index] = theirs[key][0]
    return found


def _grouped(pairs: Iterable[tuple[str, int]]) -> defaultdict[str, list[int]]:
    groups = defaultdict(list)
    for key, index in pairs:
        groups[key].append(index)
    return groups
