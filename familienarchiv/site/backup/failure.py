"""Why a backup could not be written. The cause is kept as data, so each admin reads it in their language."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Literal

import psycopg
from django.db import DatabaseError
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import BaseModel, Field

from familienarchiv.base.disk import is_disk_full
from familienarchiv.base.errors import DomainError


class Failure(BaseModel):
    code: Literal["BACKUP_DISK_FULL", "BACKUP_FOLDER_MISSING", "BACKUP_BROKEN_OFF", "BACKUP_FAILED"]
    folder: str = ""
    cause: str = ""
    at: datetime = Field(default_factory=timezone.now)

    @property
    def message(self) -> str:
        messages = {
            "BACKUP_DISK_FULL": _(
                "Die Festplatte mit dem Ordner %(folder)s ist voll. "
                "Schaffe dort Platz oder wähle eine andere."
            ),
            "BACKUP_FOLDER_MISSING": _(
                "Der Sicherungsordner %(folder)s ist nicht zu finden. Ist die Festplatte angeschlossen?"
            ),
            "BACKUP_BROKEN_OFF": _("Sie wurde abgebrochen. Die Ursache steht im Protokoll des Servers."),
            "BACKUP_FAILED": _("Die Sicherung ließ sich nicht nach %(folder)s schreiben: %(cause)s"),
        }
        return messages[self.code] % {"folder": self.folder, "cause": self.cause}


class BackupError(DomainError):
    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.code, failure.message)
        self.failure = failure


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, DatabaseError, psycopg.Error) as error:
        if is_disk_full(error):
            raise BackupError(Failure(code="BACKUP_DISK_FULL", folder=str(folder))) from error
        # A database's lines after the first quote the row at fault.
        cause = str(error).partition("\n")[0]
        raise BackupError(Failure(code="BACKUP_FAILED", folder=str(folder), cause=cause)) from error
