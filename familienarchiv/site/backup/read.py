"""Opens a backup, and checks its parts against their checksums."""

import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.site.backup.manifest import (
    FORMAT,
    FORMAT_VERSION,
    MANIFEST,
    POOLED_FORMAT,
    Header,
    Manifest,
    checksum,
    file_member,
    table_member,
)
from familienarchiv.site.backup.pool import Pool

# zipfile has no single error for damage: a flipped bit can look like a password or an unknown method.
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError)


@dataclass(frozen=True)
class Backup:
    archive: zipfile.ZipFile
    manifest: Manifest
    #: Holds the stored files, where the ZIP does not.
    pool: Pool | None = None

    def open_file(self, name: str) -> IO[bytes]:
        if self.pool:
            return self.pool.path_of(self.manifest.files[name]).open("rb")
        return self.archive.open(file_member(name))

    def open_table(self, name: str) -> IO[bytes]:
        return self.archive.open(table_member(name))

    def check_tables(self) -> None:
        for name, table in self.manifest.tables.items():
            if not has_checksum(partial(self.open_table, name), table.sha256):
                raise self.damage_in(table_member(name))

    def damaged_files(self) -> Iterator[str]:
        """Those that are not as they were when the backup was made."""
        for name, sha256 in self.manifest.files.items():
            if not has_checksum(partial(self.open_file, name), sha256):
                yield name

    def check_pool(self) -> None:
        if self.pool and self.manifest.files and not self.pool.path.is_dir():
            message = _(
                "„%(name)s“ enthält nur die Einträge. Die Scans dazu gehören in den Ordner %(folder)s, "
                "und der fehlt. Kopiere immer den ganzen Sicherungsordner."
            )
            raise DomainError("BACKUP_DAMAGED", message % {"name": self._name, "folder": self.pool.path})

    def damage_in(self, part: str) -> DomainError:
        message = _("Die Sicherung „%(name)s“ ist beschädigt: %(part)s fehlt oder ist verändert.")
        return DomainError("BACKUP_DAMAGED", message % {"name": self._name, "part": part})

    @property
    def _name(self) -> str:
        return Path(self.archive.filename or "").name


@contextmanager
def opened_backup(path: Path) -> Iterator[Backup]:
    """Reads the manifest, and checks nothing else."""
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
            manifest = _read_manifest(archive)
        except DAMAGE:
            raise DomainError(
                "BACKUP_DAMAGED",
                _("„%(name)s“ ist unvollständig oder keine Sicherung des Familienarchivs.")
                % {"name": path.name},
            ) from None
        yield Backup(archive, manifest, Pool.of_backup(path) if manifest.format == POOLED_FORMAT else None)


@contextmanager
def backup_in_use(path: Path) -> Iterator[Backup]:
    """With its tables checked, and safe from pruning."""
    with opened_backup(path) as backup, ExitStack() as stack:
        if backup.pool:
            stack.enter_context(backup.pool.in_use())
        backup.check_tables()
        yield backup


@contextmanager
def verified_backup(path: Path) -> Iterator[Backup]:
    with backup_in_use(path) as backup:
        backup.check_pool()
        for name in backup.damaged_files():
            raise backup.damage_in(file_member(name))
        yield backup


def too_new() -> DomainError:
    return DomainError(
        "BACKUP_TOO_NEW",
        _("Die Sicherung stammt von einer neueren Version des Familienarchivs. Aktualisiere es zuerst."),
    )


def has_checksum(open_content: Callable[[], IO[bytes]], sha256: str) -> bool:
    try:
        with open_content() as content:
            return checksum(content) == sha256
    except DAMAGE:
        return False


def _read_manifest(archive: zipfile.ZipFile) -> Manifest:
    content = archive.read(MANIFEST)
    header = Header.model_validate_json(content)
    if header.format not in (FORMAT, POOLED_FORMAT):
        raise ValueError(header.format)
    if header.format_version > FORMAT_VERSION:
        raise too_new()
    return Manifest.model_validate_json(content)
