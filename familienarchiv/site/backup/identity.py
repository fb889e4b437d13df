"""Tells archives apart. The id lies in the data folder, travels in every backup, and comes with a restore."""

import hashlib
import uuid
from pathlib import Path

from django.conf import settings

from familienarchiv.site.backup.drafts import write_note
from familienarchiv.site.runtime.folder import ARCHIVE_ID_FILE, run_dir
from familienarchiv.site.runtime.locks import locked


def stored_archive_id() -> uuid.UUID | None:
    try:
        return uuid.UUID(_path().read_text().strip())
    except (FileNotFoundError, ValueError):
        return None


def archive_id() -> uuid.UUID:
    """Made when it is first needed."""
    with locked(lock_path("archive_id")):
        return stored_archive_id() or set_archive_id(uuid.uuid4())


def set_archive_id(new: uuid.UUID) -> uuid.UUID:
    write_note(_path(), f"{new}\n")
    return new


def installation_mark() -> str:
    """Differs between an archive and a copy of it, be that restored or copied with its folder."""
    return hashlib.sha256(f"{settings.SECRET_KEY} {str(_path())!a}".encode()).hexdigest()[:6]


def lock_path(name: str) -> Path:
    folder = run_dir(settings.CONFIG.data_dir)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder / f"{name}.lock"


def _path() -> Path:
    data_dir: Path = settings.CONFIG.data_dir
    return data_dir / ARCHIVE_ID_FILE
