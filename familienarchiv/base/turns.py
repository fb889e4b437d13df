"""Only a few requests compute at once. One that waits, for its client or for anything else, lets others by.

A waiting request has a thread but neither a turn nor a database connection, so it costs next to nothing.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

_AT_ONCE = 4
#: A request that takes longer is probably waiting for a lock, behind an import. It stops counting.
_TURN_SECONDS = 2.0
#: With those that have stopped counting. Each has a database connection.
_MOST_AT_ONCE = 12


class _Turns:
    def __init__(self) -> None:
        self._begun: dict[int, float] = {}
        self._one_ended = threading.Condition()
        # Only the first in line watches the clock.
        self._first_in_line = threading.Lock()

    def acquire(self) -> None:
        with self._first_in_line, self._one_ended:
            while not self._has_room():
                self._one_ended.wait(_TURN_SECONDS / 10)
            self._begun[threading.get_ident()] = time.monotonic()

    def release(self) -> None:
        with self._one_ended:
            del self._begun[threading.get_ident()]
            self._one_ended.notify()

    def _has_room(self) -> bool:
        now = time.monotonic()
        counting = sum(now - begun < _TURN_SECONDS for begun in self._begun.values())
        return counting < _AT_ONCE and len(self._begun) < _MOST_AT_ONCE


_TURNS = _Turns()
_LONG_WORK = threading.Lock()
_this_thread = threading.local()


def take_turn() -> None:
    _TURNS.acquire()
    _this_thread.has_turn = True


def end_turn() -> bool:
    """Tells whether there was one to end. Outside the web server there is none."""
    if not getattr(_this_thread, "has_turn", False):
        return False
    _this_thread.has_turn = False
    try:
        if not connection.in_atomic_block:
            connection.close()
    finally:
        _TURNS.release()
    return True


@contextmanager
def standing_aside() -> Iterator[None]:
    """For a wait outside any transaction."""
    had_turn = end_turn()
    try:
        yield
    finally:
        if had_turn:
            take_turn()


@contextmanager
def long_work() -> Iterator[None]:
    """For work of seconds, such as an export: one at a time in each process, and beside the pages."""
    with standing_aside(), _LONG_WORK:
        yield
