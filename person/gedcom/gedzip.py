"""Opens an uploaded file, which is either GEDCOM text or a ZIP with that text and its pictures."""

import unicodedata
from collections import defaultdict
from typing import BinaryIO
from urllib.parse import unquote

from familienarchiv.base.archives import MB, Archive, check_size, is_zip
from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _

MAIN_FILE = "gedcom.ged"
MAX_TEXT_BYTES = 50 * MB
MAX_PICTURE_BYTES, MAX_RECORDING_BYTES = 50 * MB, 300 * MB
_RECORDINGS = (".mp3", ".m4a", ".wav", ".ogg", ".oga", ".opus", ".ogv", ".mp4")
MAX_UNPACKED_BYTES = 2048 * MB


class Package:
    def __init__(self, file: BinaryIO, file_name: str) -> None:
        self._file = file
        self._file_name = file_name
        self._archive = Archive(file, max_bytes=MAX_UNPACKED_BYTES) if is_zip(file) else None
        self._by_last_part: dict[str, list[str]] = defaultdict(list)
        for name in self._archive.sizes if self._archive else ():
            self._by_last_part[name.rpartition("/")[2].lower()].append(name)

    @property
    def zipped(self) -> bool:
        return self._archive is not None

    def gedcom(self) -> bytes:
        if self._archive is None:
            check_size(self._file.seek(0, 2), MAX_TEXT_BYTES)
            self._file.seek(0)
            return self._file.read()
        sizes = self._archive.sizes
        names = (
            [MAIN_FILE] if MAIN_FILE in sizes else [name for name in sizes if name.lower().endswith(".ged")]
        )
        if len(names) != 1:
            message = _("„%(file)s“ muss genau eine GEDCOM-Datei (.ged) enthalten, enthält aber %(count)d.")
            raise DomainError("NOT_GEDCOM", message % {"file": self._file_name, "count": len(names)})
        check_size(sizes[names[0]], MAX_TEXT_BYTES)
        return self._archive.read(names[0])

    def picture(self, path: str) -> bytes:
        """Looks only inside the ZIP. Older programs write the path that the picture had on their computer."""
        for spelling in (path, unquote(path)):
            wanted = "/" + unicodedata.normalize("NFC", spelling).replace("\\", "/").lower()
            names = self._by_last_part.get(wanted.rpartition("/")[2], [])
            if len(names) > 1:
                names = sorted((name for name in names if wanted.endswith(f"/{name.lower()}")), key=len)
            if names and self._archive:
                limit = MAX_RECORDING_BYTES if wanted.endswith(_RECORDINGS) else MAX_PICTURE_BYTES
                check_size(self._archive.sizes[names[-1]], limit)
                return self._archive.read(names[-1])
        raise DomainError("FILE_NOT_FOUND", _("Es fehlt in der ZIP-Datei."))
