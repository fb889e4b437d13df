"""Writes a file under another name first, so that a crash or a full disk never leaves half of one."""

import errno
import os
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings

from familienarchiv.site.runtime.locks import is_held, try_lock

_PREFIX, _SUFFIX = ".familienarchiv-", ".part"
_RESERVE_BYTES = 256 * 1024**2


class Draft:
    def __init__(self, folder: Path) -> None:
        descriptor, name = tempfile.mkstemp(dir=folder, prefix=_PREFIX, suffix=_SUFFIX)
        try_lock(descriptor)  # Tells `remove_abandoned_drafts` that its writer lives.
        self.path = Path(name)
        self.file = os.fdopen(descriptor, "w+b")

    def write(self, chunks: Iterable[bytes]) -> None:
        for chunk in chunks:
            require_room(self.path.parent, len(chunk))
            self.file.write(chunk)
        self.file.flush()

    def keep_as(self, target: Path) -> None:
        self.file.flush()
        os.fsync(self.file.fileno())
        self.path.replace(target)
        _sync_folder(target.parent)


@contextmanager
def draft_in(folder: Path) -> Iterator[Draft]:
    draft = Draft(folder)
    try:
        yield draft
    finally:
        draft.path.unlink(missing_ok=True)
        with suppress(OSError):  # On a full disk, closing tries the failed write once more.
            draft.file.close()


def write_note(target: Path, text: str) -> None:
    """For small files, which may use up the reserve."""
    with draft_in(target.parent) as draft:
        draft.file.write(text.encode())
        draft.keep_as(target)


def remove_abandoned_drafts(folder: Path) -> None:
    for path in folder.glob(f"{_PREFIX}*{_SUFFIX}"):
        with suppress(OSError):
            just_begun = abs(time.time() - path.stat().st_mtime) < 2
            if not just_begun and not is_held(path):
                path.unlink()


def require_room(folder: Path, size: int) -> None:
    """The archive's own disk counts as full a little early: the database stops without room."""
    disk = shutil.disk_usage(folder)
    reserve = min(_RESERVE_BYTES, disk.total // 20) if is_on_archive_disk(folder) else 0
    # Some network file systems report no size at all.
    if disk.total and disk.free - size < reserve:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(folder))


def is_on_archive_disk(folder: Path) -> bool:
    data_dir: Path = settings.CONFIG.data_dir
    return data_dir.exists() and folder.stat().st_dev == data_dir.stat().st_dev


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Not every file system can.
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
