"""What this installation knows of its backups. A file, so that no restore turns it back."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from django.conf import settings
from pydantic import BaseModel

from familienarchiv.site.backup.drafts import write_note
from familienarchiv.site.backup.failure import Failure
from familienarchiv.site.backup.identity import lock_path
from familienarchiv.site.backup.originals import Fault
from familienarchiv.site.runtime.folder import BACKUP_STATE_FILE
from familienarchiv.site.runtime.locks import locked

logger = logging.getLogger(__name__)


class Disk(BaseModel):
    free: int
    total: int


class Nightly(BaseModel):
    #: Where the last good one went.
    folder: str = ""
    last_good: datetime | None = None
    failure: Failure | None = None
    #: Absent where the backups share the archive's disk.
    own_disk: Disk | None = None
    pool_checked_up_to: str = ""
    damaged_copies: list[str] = []
    damaged_backups: list[str] = []


class Damage(BaseModel):
    fault: Fault
    #: The file's size and time when it was checked. Once they differ, it is checked again.
    stamp: str
    no_copy_found: bool = False


class Download(BaseModel):
    path: str
    made_at: datetime
    size: int

    @property
    def name(self) -> str:
        return Path(self.path).name


class State(BaseModel):
    nightly: Nightly = Nightly()
    originals_checked_at: datetime | None = None
    originals_checked_up_to: str = ""
    #: By name in the storage.
    damaged_originals: dict[str, Damage] = {}
    download: Download | None = None
    download_percent: int = 0
    download_failure: Failure | None = None
    #: Every folder that has held this archive's backups. If one is gone, its disk is not mounted.
    folders: list[str] = []
    #: The files that the backup command has written.
    written: dict[str, datetime] = {}


def read_state() -> State:
    try:
        return State.model_validate_json(_path().read_bytes())
    except (OSError, ValueError):
        return State()


@contextmanager
def changing_state() -> Iterator[State]:
    with locked(lock_path("backup_state")):
        state = read_state()
        before = state.model_copy(deep=True)
        yield state
        try:
            if state != before:
                write_note(_path(), state.model_dump_json(indent=1))
        except (OSError, ValueError):  # A full data disk must not stop a backup to another one.
            logger.exception("The state of the backups could not be saved")


def _path() -> Path:
    data_dir: Path = settings.CONFIG.data_dir
    return data_dir / BACKUP_STATE_FILE
