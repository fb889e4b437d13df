"""Cells as a file holds them, and the limits of what is read."""

import re
import unicodedata
from dataclasses import dataclass, field

from familienarchiv.base.archives import MB
from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _

MAX_BYTES = 100 * MB
MAX_UNPACKED_BYTES = 300 * MB
MAX_ROWS = 100_000
MAX_COLUMNS = 200
MAX_CELLS = 3_000_000

_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\ufeff\u200b\ud800-\udfff]")


@dataclass
class Grid:
    """One sheet. `rows[0]` is the row that a spreadsheet program numbers 1."""

    rows: list[list[str]]
    name: str = ""
    #: In a text file, a row that is longer than the header has slipped.
    delimited: bool = False
    #: The code page, where the file does not tell and it had to be worked out.
    encoding: str = ""
    doubts: list[str] = field(default_factory=list)


def clean(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _LINE_END.sub("\n", text))).strip()


def one_line(text: str) -> str:
    return " ".join(text.split())


def column_letter(index: int) -> str:
    quotient, remainder = divmod(index, 26)
    return (column_letter(quotient - 1) if quotient else "") + chr(ord("A") + remainder)


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        message = _("Die Tabelle hat mehr als %(rows)d Zeilen, %(columns)d Spalten oder %(cells)d Zellen.")
        raise DomainError(
            "FILE_TOO_LARGE", message % {"rows": MAX_ROWS, "columns": MAX_COLUMNS, "cells": MAX_CELLS}
        )


def unreadable(message: str) -> DomainError:
    return DomainError("UNREADABLE_FILE", message)
