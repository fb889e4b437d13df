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
MAX_CHARACTERS = 100_000_000

#: Row and column, counted from 0.
Place = tuple[int, int]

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
    #: A cell's comment, and the address of its link.
    comments: dict[Place, str] = field(default_factory=dict)
    #: What may have been typed into a date cell, if not the day that it shows: "1914", or "14.3.15".
    typed: dict[Place, str] = field(default_factory=dict)
    #: The last column of each cell that is merged to the right.
    spans: dict[Place, int] = field(default_factory=dict)
    #: Cells that have their text from a merged cell above them.
    filled_down: set[Place] = field(default_factory=set)


class Allowance:
    """A few bytes of a file can stand for gigabytes of cells. This counts them before they are made."""

    def __init__(self) -> None:
        self._cells = self._characters = 0

    def spend(self, *, cells: int = 0, characters: int = 0) -> None:
        self._cells += cells
        self._characters += characters
        if self._cells > MAX_CELLS:
            message = _(
                "Die Blätter der Datei haben zusammen mehr als %(limit)d Millionen Zellen, die leeren "
                "dazwischen mitgezählt. Bitte kopiere die Liste in eine neue Datei."
            )
            raise DomainError("FILE_TOO_LARGE", message % {"limit": MAX_CELLS // 10**6})
        if self._characters > MAX_CHARACTERS:
            message = _(
                "In den Zellen stehen zusammen mehr als %(limit)d Millionen Zeichen. Vielleicht wurde ein "
                "langer Text nach unten kopiert; sonst teile die Tabelle bitte auf."
            )
            raise DomainError("FILE_TOO_LARGE", message % {"limit": MAX_CHARACTERS // 10**6})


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


def damaged() -> DomainError:
    return unreadable(_("Diese Datei ist keine Tabelle, oder sie ist beschädigt."))


def locked() -> DomainError:
    return unreadable(_("Die Datei ist mit einem Passwort geschützt. Bitte speichere sie ohne Passwort."))
