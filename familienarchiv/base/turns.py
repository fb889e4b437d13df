"""Only a few requests compute at once. One that waits, for its client or for anything else, lets others by.

A waiting request has a thread but neither a turn nor a database connection, so it costs next to nothing.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

_TURNS = threading.BoundedSemaphore(4)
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
