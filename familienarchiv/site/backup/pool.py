"""The stored files of all pooled backups of one archive: each content once, named by its checksum."""

import fcntl
import hashlib
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from familienarchiv.site.backup.drafts import draft_in
from familienarchiv.site.backup.manifest import CHUNK_BYTES, checksum
from familienarchiv.site.runtime.locks import try_lock

POOL_FOLDER = "files"


class Pool:
    def __init__(self, path: Path) -> None:
        self.path = path

    @classmethod
    def of_backup(cls, backup: Path) -> "Pool":
        return cls(backup.resolve().parent.parent / POOL_FOLDER)

    def path_of(self, sha256: str) -> Path:
        return self.path / sha256[:2] / sha256

    def sizes(self) -> dict[str, int]:
        return {path.name: path.stat().st_size for path in self.path.glob("??/" + "[0-9a-f]" * 64)}

    def is_intact(self, sha256: str) -> bool:
        try:
            with self.path_of(sha256).open("rb") as content:
                return checksum(content) == sha256
        except OSError:
            return False

    def add(self, content: IO[bytes]) -> str:
        """Stores what it reads under the checksum of just that, and returns the checksum."""
        digest = hashlib.sha256()
        with draft_in(self.path) as draft:
            while chunk := content.read(CHUNK_BYTES):
                digest.update(chunk)
                draft.write([chunk])
            target = self.path_of(digest.hexdigest())
            target.parent.mkdir(mode=0o700, exist_ok=True)
            draft.keep_as(target)
        return digest.hexdigest()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Keeps pruning away from a backup that is being written or read."""
        with ExitStack() as stack:
            with suppress(OSError):  # Nobody prunes a disk that is read-only.
                fcntl.flock(stack.enter_context(self._lock_file()), fcntl.LOCK_SH)
            yield

    @contextmanager
    def if_unused(self) -> Iterator[bool]:
        with self._lock_file() as descriptor:
            yield try_lock(descriptor)

    @contextmanager
    def _lock_file(self) -> Iterator[int]:
        # Open for writing, without which NFS grants no exclusive lock.
        descriptor = os.open(self.path / ".lock", os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600)
        try:
            yield descriptor
        finally:
            os.close(descriptor)
