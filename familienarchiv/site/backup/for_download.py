"""Makes the file that an admin downloads. It is finished before it is sent, so its length is known."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import IO

from django.conf import settings
from django.utils import timezone

from familienarchiv.site.backup.copies import intact_copies
from familienarchiv.site.backup.damage import check_originals
from familienarchiv.site.backup.drafts import draft_in, remove_abandoned_drafts, require_room
from familienarchiv.site.backup.failure import BackupError, writing_to
from familienarchiv.site.backup.folders import BackupFolder, Kind, known_folders, reachable_folder
from familienarchiv.site.backup.originals import originals
from familienarchiv.site.backup.scope import stored_files, stored_size
from familienarchiv.site.backup.state import Download, changing_state, read_state
from familienarchiv.site.backup.write import BackupStream

KEPT_FOR = timedelta(days=2)


def make_download() -> None:
    folder = reachable_folder()
    try:
        with writing_to(folder.path):
            download = _write(folder)
    except BackupError as error:
        with changing_state() as state:
            state.download_failure = error.failure
        return
    with changing_state() as state:
        state.download, state.download_failure = download, None
    _remove_downloads(but=Path(download.path))


def ready_download() -> Download | None:
    download = read_state().download
    with suppress(OSError):
        if download and Path(download.path).stat().st_size == download.size:
            return download
    return None


def remove_old_download() -> None:
    state = read_state()
    # While an original is damaged, the file may hold its last intact copy.
    if state.download and timezone.now() - state.download.made_at > KEPT_FOR and not state.damaged_originals:
        with changing_state() as state:
            state.download = None
        _remove_downloads()


def backup_made_at_once() -> IO[bytes]:
    """For scripts that fetch a fresh backup with a single request. The file goes when it is closed."""
    folder = Path(settings.FILE_UPLOAD_TEMP_DIR or tempfile.gettempdir())
    with writing_to(folder), intact_copies() as copies:
        remove_abandoned_drafts(folder)
        require_room(folder, _size_of_files())
        with draft_in(folder) as draft:
            draft.write(BackupStream(copies=copies))
            return draft.path.open("rb")


def _write(folder: BackupFolder) -> Download:
    folder.prepare(Kind.DOWNLOAD)
    expected_size = _size_of_files()
    require_room(folder.path, expected_size)
    with intact_copies() as copies, draft_in(folder.path / Kind.DOWNLOAD) as draft:
        stream = BackupStream(copies=copies)
        draft.write(_noting_progress(stream, expected_size))
        path = folder.next_path(Kind.DOWNLOAD, stream.manifest.created_at)
        draft.keep_as(path)
    check_originals(originals(stream.faulty))
    return Download(path=str(path), made_at=stream.manifest.created_at, size=path.stat().st_size)


def _noting_progress(stream: BackupStream, expected_size: int) -> Iterator[bytes]:
    written, noted_at = 0, time.monotonic()
    for chunk in stream:
        yield chunk
        written += len(chunk)
        if time.monotonic() - noted_at > 1:
            with changing_state() as state:
                state.download_percent = min(99, 100 * written // max(expected_size, 1))
            noted_at = time.monotonic()


def _size_of_files() -> int:
    return sum(map(stored_size, stored_files()))


def _remove_downloads(but: Path | None = None) -> None:
    for folder in known_folders():
        for kept in folder.own_backups(Kind.DOWNLOAD):
            if kept.path != but:
                with suppress(OSError):
                    kept.path.unlink()
