"""Picks the files that are read tonight, so that each has its turn within a month."""

from collections.abc import Mapping

NIGHTS = 30
LEAST_BYTES = 1024**3


def next_turn(sizes: Mapping[str, int], *, after: str) -> list[str]:
    """In the order of their names, on from the last one of the turn before, and round again."""
    names = sorted(sizes)
    waiting = [name for name in names if name > after] + [name for name in names if name <= after]
    budget = max(sum(sizes.values()) / NIGHTS, LEAST_BYTES)
    turn = []
    for name in waiting:
        if budget <= 0:
            break
        turn.append(name)
        budget -= sizes[name]
    return turn
