"""Opens a backup, and hands it on only when every part matches its checksum."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.site.backup.manifest import FORMAT, FORMAT_VERSION, MANIFEST, Header, Manifest, checksum

# zipfile has no single error for damage: a flipped bit can look like a password or an unknown method.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError)


@dataclass(frozen=True)
class Backup:
    archive: zipfile.ZipFile
    manifest: Manifest


@contextmanager
def verified_backup(path: Path) -> Iterator[Backup]:
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
            manifest = _read_manifest(archive)
        except _DAMAGE:
            raise DomainError(
                "BACKUP_DAMAGED",
                _("„%(name)s“ ist unvollständig oder keine Sicherung des Familienarchivs.")
                % {"name": path.name},
            ) from None
        for member, expected in manifest.checksums().items():
            if _checksum_of(archive, member) != expected:
                raise DomainError(
                    "BACKUP_DAMAGED",
                    _("Die Sicherung „%(name)s“ ist beschädigt: %(part)s fehlt oder ist verändert.")
                    % {"name": path.name, "part": member},
                )
        yield Backup(archive, manifest)


def too_new() -> DomainError:
    return DomainError(
        "BACKUP_TOO_NEW",
        _("Die Sicherung stammt von einer neueren Version des Familienarchivs. Aktualisiere es zuerst."),
    )


def _read_manifest(archive: zipfile.ZipFile) -> Manifest:
    content = archive.read(MANIFEST)
    header = Header.model_validate_json(content)
    if header.format != FORMAT:
        raise ValueError(header.format)
    if header.format_version > FORMAT_VERSION:
        raise too_new()
    return Manifest.model_validate_json(content)


def _checksum_of(archive: zipfile.ZipFile, member: str) -> str | None:
    try:
        with archive.open(member) as stream:
            return checksum(stream)
    except _DAMAGE:
        return None
