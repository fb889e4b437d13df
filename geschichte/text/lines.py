"""Tells the lines that ended at the edge of the paper from those that the writer ended."""

import itertools
import statistics

_NARROWEST_PAPER = 25
_WIDEST_PAPER = 110
_FEWEST_LINES = 4
_FULL = 0.7


def full_lines(text: str) -> set[int]:
    """Indexes of the lines that may run on into the next one where the screen is narrower than the paper."""
    lengths = [len(line.strip()) for line in text.split("\n")]
    continued = {
        index: length
        for index, (length, following) in enumerate(itertools.pairwise(lengths))
        if following and length >= _NARROWEST_PAPER
    }
    # A text typed in whole paragraphs has meant every one of its line breaks.
    if len(continued) < _FEWEST_LINES or max(lengths) > 3 * _WIDEST_PAPER:
        return set()
    width = statistics.median(continued.values())
    if width > _WIDEST_PAPER:
        return set()
    return {index for index, length in continued.items() if length >= _FULL * width}
