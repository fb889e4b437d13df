"""Reads ZIP files from outside. Nothing is unpacked under a name that the file chose, or past a limit."""

import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePosixPath
from typing import IO

from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _

MB = 1024 * 1024
MAX_ENTRIES = 50_000
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
# `zipfile` holds these two to the size that an entry declares; it unpacks the others without a bound.
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError)


class Archive:
    """`sizes` has every file's path and unpacked size, without what operating systems slip in."""

    def __init__(self, file: IO[bytes], *, max_bytes: int) -> None:
        with _damage_refused():
            self._zip = zipfile.ZipFile(file)
        entries = self._zip.infolist()
        _check(entries, max_bytes)
        named = {_name(entry): entry for entry in entries}
        self._entries = {
            name: entry for name, entry in named.items() if not name.endswith("/") and not is_clutter(name)
        }
        self.sizes = {name: entry.file_size for name, entry in self._entries.items()}

    def read(self, name: str) -> bytes:
        return b"".join(self.chunks(name))

    def chunks(self, name: str) -> Iterator[bytes]:
        with _damage_refused(), self._zip.open(self._entries[name]) as entry:
            while chunk := entry.read(MB):
                yield chunk


def is_zip(file: IO[bytes]) -> bool:
    file.seek(0)
    start = file.read(4)
    file.seek(0)
    return start in (b"PK\x03\x04", b"PK\x05\x06")


def is_clutter(path: str) -> bool:
    return any(
        part.lower() in ("__macosx", "thumbs.db", "desktop.ini") or (part.startswith(".") and part != "..")
        for part in PurePosixPath(path).parts
    )


def check_size(size: int, limit: int) -> None:
    if size > limit:
        message = _("Die Datei ist zu groß: Sie hat %(size)d MB, möglich sind %(limit)d MB.")
        raise DomainError("FILE_TOO_LARGE", message % {"size": -(-size // MB), "limit": limit // MB})


def _check(entries: list[zipfile.ZipInfo], max_bytes: int) -> None:
    if len(entries) > MAX_ENTRIES:
        message = _("Die ZIP-Datei enthält mehr als %(limit)d Dateien. Bitte teile sie auf.")
        raise DomainError("FILE_TOO_LARGE", message % {"limit": MAX_ENTRIES})
    if sum(entry.file_size for entry in entries) > max_bytes:
        message = _("Ausgepackt ist die Datei größer als %(limit)d MB. Bitte teile sie auf.")
        raise DomainError("FILE_TOO_LARGE", message % {"limit": max_bytes // MB})
    if any(entry.flag_bits & _ENCRYPTED for entry in entries):
        message = _("Die Datei ist mit einem Passwort geschützt. Bitte speichere sie ohne Passwort.")
        raise DomainError("UNREADABLE_FILE", message)
    if any(entry.compress_type not in _BOUNDED_METHODS for entry in entries):
        message = _("Die ZIP-Datei ist mit einem seltenen Verfahren gepackt. Bitte packe sie mit „Deflate“.")
        raise DomainError("UNREADABLE_FILE", message)


def _name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME:
        # macOS writes UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return unicodedata.normalize("NFC", name.replace("\\", "/"))


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise DomainError("UNREADABLE_FILE", _("Die Datei ist beschädigt oder unvollständig.")) from error
