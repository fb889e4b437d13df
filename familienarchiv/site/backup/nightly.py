"""The backup that makes itself."""

import shutil
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from django.utils import timezone

from familienarchiv.base.errors import DomainError
from familienarchiv.site.backup.copies import intact_copies
from familienarchiv.site.backup.damage import check_in_rotation, check_originals
from familienarchiv.site.backup.drafts import is_on_archive_disk
from familienarchiv.site.backup.failure import BackupError, writing_to
from familienarchiv.site.backup.folders import BackupFolder, Kind, nightly_folder, own_folder
from familienarchiv.site.backup.identity import lock_path
from familienarchiv.site.backup.manifest import Manifest
from familienarchiv.site.backup.originals import originals
from familienarchiv.site.backup.pooled import PooledBackup
from familienarchiv.site.backup.prune import prune
from familienarchiv.site.backup.read import opened_backup
from familienarchiv.site.backup.report import Written
from familienarchiv.site.backup.rotation import next_turn
from familienarchiv.site.backup.scope import has_records
from familienarchiv.site.backup.state import Disk, changing_state, read_state
from familienarchiv.site.runtime.locks import locked

HOUR = 3
_RETRY_AFTER = timedelta(hours=1)


def catch_up() -> None:
    """Does what has been due since three o'clock, however long the machine was off."""
    if not has_records():
        return
    state = read_state()
    if _is_due(state.originals_checked_at):
        check_in_rotation()
    nightly = state.nightly
    if nightly.failure:
        due = abs(timezone.now() - nightly.failure.at) >= _RETRY_AFTER
    else:
        due = _is_due(nightly.last_good) or nightly.folder != str(own_folder().path)
    if due:
        with suppress(BackupError):  # It is noted for the admin.
            make_nightly_backup()
    _look_at_disk()


def make_nightly_backup(*, begin_anew: bool = False) -> Written:
    with locked(lock_path("nightly_backup")):
        try:
            with writing_to(own_folder().path):
                path, backup = _write_and_prune(nightly_folder(begin_anew=begin_anew))
        except BackupError as error:
            with changing_state() as state:
                state.nightly.failure = error.failure
            raise
    _look_at_disk()
    damaged = check_originals(originals({*backup.faulty, *read_state().damaged_originals}))
    return Written(path, backup.manifest, damaged)


def _is_due(last: datetime | None) -> bool:
    now = timezone.localtime()
    night = now.replace(hour=HOUR, minute=0, second=0, microsecond=0)
    if night > now:
        night -= timedelta(days=1)
    # A time in the future means that the clock was wrong, then or now.
    return last is None or not night <= last <= now


def _write_and_prune(folder: BackupFolder) -> tuple[Path, PooledBackup]:
    folder.prepare(Kind.NIGHTLY)
    with folder.pool.in_use(), intact_copies() as copies:
        damaged = _check_pool_in_rotation(folder)
        backup = PooledBackup(folder, copies=copies, earlier=_last_manifest(folder), distrusted=damaged)
        path = backup.save(Kind.NIGHTLY)
    still_damaged = [sha256 for sha256 in damaged if not folder.pool.is_intact(sha256)]
    with changing_state() as state:
        state.nightly.folder = str(folder.path)
        state.nightly.last_good = backup.manifest.created_at
        state.nightly.failure = None
        state.nightly.damaged_copies = still_damaged
    # Only after a good backup, so that a run of failures never eats the old ones.
    damaged_backups = prune(folder, damaged_copies=still_damaged)
    if damaged_backups is not None:
        with changing_state() as state:
            state.nightly.damaged_backups = [str(path) for path in damaged_backups]
    return path, backup


def _check_pool_in_rotation(folder: BackupFolder) -> set[str]:
    """A file that is copied only once must be read now and then: every backup depends on that copy."""
    nightly = read_state().nightly
    sizes = folder.pool.sizes()
    turn = next_turn(sizes, after=nightly.pool_checked_up_to)
    due = {*turn, *nightly.damaged_copies} & sizes.keys()
    damaged = {sha256 for sha256 in due if not folder.pool.is_intact(sha256)}
    with changing_state() as state:
        state.nightly.pool_checked_up_to = turn[-1] if turn else ""
        state.nightly.damaged_copies = sorted(damaged)
    return damaged


def _last_manifest(folder: BackupFolder) -> Manifest | None:
    for kept in folder.own_backups(Kind.NIGHTLY):
        with suppress(DomainError, OSError), opened_backup(kept.path) as backup:
            return backup.manifest
    return None


def _look_at_disk() -> None:
    """Noted here, so that no page has to wait for a disk that sleeps or hangs."""
    folder = own_folder().path
    with suppress(OSError):
        usage = shutil.disk_usage(folder)
        own_disk = None if is_on_archive_disk(folder) else Disk(free=usage.free, total=usage.total)
        still_there = [path for path in read_state().nightly.damaged_backups if Path(path).exists()]
        with changing_state() as state:
            state.nightly.own_disk = own_disk
            state.nightly.damaged_backups = still_there
