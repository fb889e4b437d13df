"""What belongs in a backup: every installed app's tables and every stored file, with few exceptions."""

from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from typing import IO

from django.apps import apps
from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import Model

from familienarchiv.base.storage import DRAFT_PATTERN
from familienarchiv.site.backup.manifest import checksum
from familienarchiv.site.runtime.folder import BACKUP_FOLDER_PATTERN

# Logins, failed logins and queued jobs belong to the running installation, not to the family.
TRANSIENT_APPS = {"sessions", "axes", "procrastinate"}
# Rows that a new archive has before anyone has entered anything.
_BOOKKEEPING = {"contenttypes.ContentType", "auth.Permission"}


def stored_models(models: Iterable[type[Model]] | None = None) -> list[type[Model]]:
    return [
        model
        for model in (apps.get_models(include_auto_created=True) if models is None else models)
        if model._meta.managed and not model._meta.proxy and model._meta.app_label not in TRANSIENT_APPS
    ]


def has_records() -> bool:
    models = [model for model in stored_models() if model._meta.label not in _BOOKKEEPING]
    return any(model._base_manager.exists() for model in models)


def stored_files(folder: str = "") -> Iterator[str]:
    """Also files that no row names: the history may bring back the record they belong to."""
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (folder + name for name in sorted(files) if not fnmatchcase(name, DRAFT_PATTERN))
    for name in sorted(folders):
        # Somebody may have put the backup folder among the scans.
        if name != "lost+found" and not fnmatchcase(name, BACKUP_FOLDER_PATTERN):
            yield from stored_files(f"{folder}{name}/")


def stored_checksum(name: str) -> str | None:
    """None for a file that is missing or cannot be read."""
    try:
        with default_storage.open(name) as content:
            return checksum(content)
    except OSError:
        return None


def stored_size(name: str) -> int:
    try:
        return default_storage.size(name)
    except OSError:
        return 0


def stamp(name: str) -> str:
    """Changes when the file is written. Empty for a missing one."""
    try:
        return f"{default_storage.size(name)} {default_storage.get_modified_time(name).timestamp()}"
    except OSError:
        return ""


def store(name: str, content: IO[bytes]) -> None:
    """Under exactly this name, in place of what is there."""
    default_storage.delete(name)
    try:
        default_storage.save(name, File(content))
    except BaseException:
        default_storage.delete(name)
        raise
