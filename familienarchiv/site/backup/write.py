"""Writes a backup as a stream, so that neither the file nor the download needs room for a second copy."""

import hashlib
import io
import time
import zipfile
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from django.core.files.storage import default_storage
from django.db import connection
from django.db.models import FileField, Model
from django.utils import timezone
from psycopg import sql

from familienarchiv.site.backup import manifest as backup_format
from familienarchiv.site.backup.manifest import CHUNK_BYTES, Manifest, Table
from familienarchiv.site.backup.scope import TRANSIENT_APPS, stored_files, stored_models
from familienarchiv.site.runtime.database import connect
from familienarchiv.site.runtime.release import release


class _Outlet(io.RawIOBase):
    """Collects what zipfile writes until it is handed on."""

    def __init__(self) -> None:
        self.pending = bytearray()

    def write(self, data: Any) -> int:
        self.pending += data
        return len(data)

    def take(self) -> bytes:
        data = bytes(self.pending)
        self.pending.clear()
        return data


class BackupStream:
    """Iterate for the bytes of the backup. Afterwards `manifest` says what is in it."""

    def __init__(self) -> None:
        self._outlet = _Outlet()
        self.manifest = Manifest(
            format=backup_format.FORMAT,
            format_version=backup_format.FORMAT_VERSION,
            release=release(),
            created_at=timezone.now(),
            migrations=[],
            tables={},
            files={},
            missing_files=[],
        )

    def __iter__(self) -> Iterator[bytes]:
        with zipfile.ZipFile(self._outlet, "w") as archive:
            named_files = yield from self._add_database(archive)
            # Files come second: whatever the snapshot names was stored before it was taken.
            yield from self._add_files(archive)
            self.manifest.missing_files = sorted(named_files - self.manifest.files.keys())
            content = self.manifest.model_dump_json(indent=1).encode()
            yield from self._add(archive, backup_format.MANIFEST, [content], zipfile.ZIP_DEFLATED)
        yield self._outlet.take()

    def _add_database(self, archive: zipfile.ZipFile) -> Generator[bytes, None, set[str]]:
        models = stored_models()
        with _snapshot(models) as cursor:
            applied = cursor.execute("SELECT DISTINCT app, name FROM django_migrations ORDER BY 1, 2")
            self.manifest.migrations = [row for row in applied if row[0] not in TRANSIENT_APPS]
            for model in models:
                table = model._meta.db_table
                columns = _written_columns(cursor, table)
                statement = sql.SQL("COPY {} ({}) TO STDOUT").format(
                    sql.Identifier(table), sql.SQL(", ").join(map(sql.Identifier, columns))
                )
                with cursor.copy(statement) as rows:
                    member = backup_format.table_member(table)
                    sha256 = yield from self._add(archive, member, rows, zipfile.ZIP_DEFLATED)
                self.manifest.tables[table] = Table(columns=columns, rows=cursor.rowcount, sha256=sha256)
            return {name for model in models for name in _named_files(cursor, model)}

    def _add_files(self, archive: zipfile.ZipFile) -> Iterator[bytes]:
        for name in stored_files():
            try:
                stored = default_storage.open(name)
            except FileNotFoundError:  # Removed since it was listed.
                continue
            with stored:
                # Scans are compressed already.
                self.manifest.files[name] = yield from self._add(
                    archive, backup_format.file_member(name), stored.chunks(CHUNK_BYTES), zipfile.ZIP_STORED
                )

    def _add(
        self, archive: zipfile.ZipFile, name: str, chunks: Iterable[Any], compression: int
    ) -> Generator[bytes, None, str]:
        entry = zipfile.ZipInfo(name, time.localtime()[:6])
        entry.compress_type = compression
        digest = hashlib.sha256()
        with archive.open(entry, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
                if len(self._outlet.pending) >= CHUNK_BYTES:
                    yield self._outlet.take()
        return digest.hexdigest()


@contextmanager
def _snapshot(models: list[type[Model]]) -> Iterator[psycopg.Cursor[Any]]:
    # A connection of its own, because a download goes on after its request has returned Django's.
    with connect(connection.settings_dict) as own, own.transaction(), own.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        # The same text on every server, whatever its settings.
        cursor.execute("SET LOCAL client_encoding = 'UTF8'; SET LOCAL timezone = 'UTC'")
        cursor.execute("SET LOCAL datestyle = 'ISO'; SET LOCAL intervalstyle = 'postgres'")
        cursor.execute("SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0")
        # Holds off a restore or a migration, and nothing else.
        tables = sql.SQL(", ").join(sql.Identifier(model._meta.db_table) for model in models)
        cursor.execute(sql.SQL("LOCK {} IN ACCESS SHARE MODE").format(tables))
        yield cursor


def _written_columns(cursor: psycopg.Cursor[Any], table: str) -> list[str]:
    cursor.execute(
        "SELECT attname FROM pg_attribute WHERE attrelid = quote_ident(%s)::regclass"
        " AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum",
        [table],
    )
    return [name for (name,) in cursor]


def _named_files(cursor: psycopg.Cursor[Any], model: type[Model]) -> Iterator[str]:
    for field in model._meta.local_fields:
        if isinstance(field, FileField):
            column, table = sql.Identifier(str(field.column)), sql.Identifier(model._meta.db_table)
            cursor.execute(sql.SQL("SELECT {0} FROM {1} WHERE {0} <> ''").format(column, table))
            yield from (name for (name,) in cursor.fetchall())
