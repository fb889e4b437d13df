"""Shows which words of a long text changed."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher

_CONTEXT = 8
#: Comparing takes quadratic time, so a longer changed stretch is shown as replaced.
_MOST_COMPARED = 1500
_MOST_SHOWN = 80


@dataclass(frozen=True)
class Piece:
    #: "same", "removed" or "added".
    kind: str
    text: str

    @property
    def space(self) -> str:
        """What comes before the first word, and should not be marked with it."""
        return self.text.removesuffix(self.text.lstrip())


def text_diff(old: str, new: str) -> list[Piece]:
    """Long stretches are cut to their ends."""
    before, after = _words(old), _words(new)
    start = _common_start(before, after)
    end = _common_start(before[start:][::-1], after[start:][::-1])
    head, tail = before[:start], before[len(before) - end :]
    before, after = before[start : len(before) - end], after[start : len(after) - end]
    stretches = [("same", head)]
    if max(len(before), len(after)) > _MOST_COMPARED:
        stretches += [("removed", before), ("added", after)]
    else:
        for step, i1, i2, j1, j2 in SequenceMatcher(None, before, after).get_opcodes():
            if step == "equal":
                stretches.append(("same", before[i1:i2]))
            else:
                stretches += [("removed", before[i1:i2]), ("added", after[j1:j2])]
    stretches.append(("same", tail))
    return [
        Piece(kind, _shortened(words, _CONTEXT if kind == "same" else _MOST_SHOWN // 2))
        for kind, words in stretches
        if words
    ]


def _words(text: str) -> list[str]:
    return re.findall(r"\s*\S+|\s+", text)


def _common_start(first: list[str], second: list[str]) -> int:
    pairs = enumerate(zip(first, second, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(first), len(second)))


def _shortened(words: list[str], keep: int) -> str:
    return "".join(words if len(words) <= 2 * keep + 1 else [*words[:keep], " …", *words[-keep:]])
