"""Looks through backups for an intact copy of a file."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import IO

from familienarchiv.base.errors import DomainError
from familienarchiv.site.backup.folders import BackupFolder, Kind, kept_backups, known_folders
from familienarchiv.site.backup.read import has_checksum, opened_backup

Opener = Callable[[], IO[bytes]]
# They are held open together, and cron may have written hundreds.
_SINGLE_FILES = 10


@dataclass(frozen=True)
class Copy:
    sha256: str
    open: Opener


class IntactCopies:
    def __init__(self, also_in: Sequence[Path], open_backups: ExitStack) -> None:
        self._also_in = also_in
        self._open_backups = open_backups

    def find(self, sha256: str) -> Copy | None:
        """A copy counts only once it has been read and matches, so it may come from anywhere."""
        for opener in self._candidates(sha256):
            if has_checksum(opener, sha256):
                return Copy(sha256, opener)
        return None

    def _candidates(self, sha256: str) -> Iterator[Opener]:
        for folder in self._folders:
            yield partial(_open, folder.pool.path_of(sha256))
        yield from self._in_single_files.get(sha256, [])

    @cached_property
    def _folders(self) -> list[BackupFolder]:
        return known_folders()

    @cached_property
    def _in_single_files(self) -> dict[str, list[Opener]]:
        kept = [backup.path for backup in kept_backups() if backup.kind in (Kind.DOWNLOAD, Kind.BY_COMMAND)]
        openers: dict[str, list[Opener]] = {}
        for path in dict.fromkeys([*self._also_in, *kept[:_SINGLE_FILES]]):
            with suppress(DomainError, OSError):
                backup = self._open_backups.enter_context(opened_backup(path))
                for name, sha256 in backup.manifest.files.items():
                    openers.setdefault(sha256, []).append(partial(backup.open_file, name))
        return openers


@contextmanager
def intact_copies(*also_in: Path) -> Iterator[IntactCopies]:
    with ExitStack() as open_backups:
        yield IntactCopies(also_in, open_backups)


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")
