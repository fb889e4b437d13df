"""Saves the archive before a restore replaces it."""

from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import psycopg
from django.db import connection
from django.db.models import Model
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.site.backup.copies import intact_copies
from familienarchiv.site.backup.failure import BackupError, writing_to
from familienarchiv.site.backup.folders import Kind, reachable_folder
from familienarchiv.site.backup.manifest import Manifest
from familienarchiv.site.backup.pooled import PooledBackup


class _LastBackup(PooledBackup):
    """Reads in the restore's own transaction, under its locks, so that no change slips in afterwards."""

    leaving_out: Collection[str] = ()

    @contextmanager
    def _snapshot(self, models: list[type[Model]]) -> Iterator[psycopg.Cursor[Any]]:
        with connection.connection.cursor() as cursor:
            yield cursor

    def _file_names(self) -> list[str]:
        left_out = set(self.leaving_out) - self._named_files
        return [name for name in super()._file_names() if name not in left_out]


class SetAside:
    """In two steps, so that the archive stays usable during the long one."""

    def __init__(self, until_restored: ExitStack) -> None:
        self._folder = reachable_folder()
        self._copies = until_restored.enter_context(intact_copies())
        with self._explaining():
            self._folder.prepare(Kind.SET_ASIDE)
        until_restored.enter_context(self._folder.pool.in_use())
        self._files: Manifest | None = None

    def save_files(self) -> None:
        # No earlier copy is taken on trust, since the archive's own is about to go.
        distrusted = self._folder.pool.sizes().keys()
        with self._explaining():
            backup = PooledBackup(self._folder, copies=self._copies, earlier=None, distrusted=distrusted)
            backup.fill_pool()
        self._files = backup.manifest

    def save_database(self, *, leaving_out: Collection[str]) -> tuple[Path, Manifest]:
        with self._explaining():
            backup = _LastBackup(self._folder, copies=self._copies, earlier=self._files)
            backup.leaving_out = leaving_out
            return backup.save(Kind.SET_ASIDE), backup.manifest

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            with writing_to(self._folder.path):
                yield
        except BackupError as error:
            message = _(
                "Der bisherige Stand ließ sich nicht beiseitelegen, deshalb ist nichts ersetzt. %(cause)s "
                "FAMILIENARCHIV_BACKUPS bestimmt den Ordner."
            )
            raise DomainError(error.code, message % {"cause": error.message}) from error
