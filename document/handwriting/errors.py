"""Counting character errors."""

from collections.abc import Iterable

import numpy as np


def edits(read: str, truth: str) -> int:
    """How many characters must be changed, added or removed."""
    wanted = np.array([ord(character) for character in truth])
    steps = np.arange(len(truth) + 1)
    row = steps
    for number, character in enumerate(read, 1):
        changed = np.minimum(row[:-1] + (wanted != ord(character)), row[1:] + 1)
        row = np.minimum.accumulate(np.append(number, changed) - steps) + steps
    return int(row[-1])


def error_rate(pairs: Iterable[tuple[str, str]]) -> float:
    """The edits from what was read to the truth, in per cent of the truth's characters."""
    counted = [(edits(read, truth), len(truth)) for read, truth in pairs]
    return 100 * sum(wrong for wrong, _ in counted) / max(1, sum(length for _, length in counted))
