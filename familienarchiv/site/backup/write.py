"""Writes a backup as a stream, so that no table or file has to fit into memory."""

import hashlib
import io
import time
import zipfile
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import IO, Any

import psycopg
from django.core.files.storage import default_storage
from django.db import connection
from django.db.models import FileField, Model
from django.utils import timezone
from psycopg import sql

from familienarchiv.site.backup import manifest as backup_format
from familienarchiv.site.backup.copies import Copy, IntactCopies
from familienarchiv.site.backup.identity import archive_id
from familienarchiv.site.backup.manifest import CHUNK_BYTES, Manifest, Table
from familienarchiv.site.backup.originals import checksum_in_name
from familienarchiv.site.backup.scope import TRANSIENT_APPS, stored_checksum, stored_files, stored_models
from familienarchiv.site.runtime.database import connect
from familienarchiv.site.runtime.release import release


class _Buffer(io.RawIOBase):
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
    """Iterate for the bytes of the backup. Afterwards `manifest` says what is in it.

    In place of a damaged original or a missing file it takes an intact one from `copies`. `earlier` has the
    checksums by which a missing file that is no original can be found there.
    """

    def __init__(self, *, copies: IntactCopies | None = None, earlier: Manifest | None = None) -> None:
        self._buffer = _Buffer()
        self._copies = copies
        self._earlier = earlier.files if earlier else {}
        self._named_files: set[str] = set()
        self._upload_checksums: dict[str, str] = {}
        #: Files that are damaged or missing in the archive, whether or not the backup has found a copy.
        self.faulty: set[str] = set()
        self.manifest = Manifest(
            format=backup_format.FORMAT,
            format_version=backup_format.FORMAT_VERSION,
            release=release(),
            created_at=timezone.now(),
            archive_id=archive_id(),
            migrations=[],
            tables={},
            files={},
            missing_files=[],
        )

    def __iter__(self) -> Iterator[bytes]:
        with zipfile.ZipFile(self._buffer, "w") as archive:
            yield from self._add_database(archive)
            # Files come second: whatever the snapshot names was stored before it was taken.
            yield from self._add_files(archive)
            self.manifest.missing_files = sorted(self._named_files - self.manifest.files.keys())
            content = self.manifest.model_dump_json(indent=1).encode()
            yield from self._add(archive, backup_format.MANIFEST, [content], zipfile.ZIP_DEFLATED)
        yield self._buffer.take()

    def _add_database(self, archive: zipfile.ZipFile) -> Iterator[bytes]:
        models = stored_models()
        with self._snapshot(models) as cursor:
            # The same text on every server, whatever its settings.
            cursor.execute("SET LOCAL client_encoding = 'UTF8'; SET LOCAL timezone = 'UTC'")
            cursor.execute("SET LOCAL datestyle = 'ISO'; SET LOCAL intervalstyle = 'postgres'")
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
            self._named_files = {name for model in models for name in _named_files(cursor, model)}
            self._upload_checksums = dict(cursor.execute("SELECT file, sha256 FROM document_scan").fetchall())

    @contextmanager
    def _snapshot(self, models: list[type[Model]]) -> Iterator[psycopg.Cursor[Any]]:
        # A connection of its own, because the caller may use Django's between two chunks.
        with connect(connection.settings_dict) as own, own.transaction(), own.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            cursor.execute("SET LOCAL statement_timeout = 0")
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
            # Holds off a restore or a migration, and nothing else.
            tables = sql.SQL(", ").join(sql.Identifier(model._meta.db_table) for model in models)
            cursor.execute(sql.SQL("LOCK {} IN ACCESS SHARE MODE").format(tables))
            yield cursor

    def _add_files(self, archive: zipfile.ZipFile) -> Iterator[bytes]:
        for name in self._file_names():
            if content := self._best_content(name):
                with content:
                    chunks = iter(partial(content.read, CHUNK_BYTES), b"")
                    # Scans are compressed already.
                    self.manifest.files[name] = yield from self._add(
                        archive, backup_format.file_member(name), chunks, zipfile.ZIP_STORED
                    )

    def _best_content(self, name: str) -> IO[bytes] | None:
        if not self._upload_checksum(name) and default_storage.exists(name):
            with suppress(FileNotFoundError):  # Removed just now.
                return default_storage.open(name)
        found = stored_checksum(name)
        if copy := self._copy_in_place_of(name, found):
            return copy.open()
        return default_storage.open(name) if found else None

    def _file_names(self) -> list[str]:
        return sorted({*stored_files(), *self._named_files})

    def _upload_checksum(self, name: str) -> str | None:
        return self._upload_checksums.get(name) or checksum_in_name(name)

    def _copy_in_place_of(self, name: str, found: str | None) -> Copy | None:
        """For a file whose checksum, None if it cannot be read, shows that it is not what it should be."""
        expected = self._upload_checksum(name)
        if found and expected in (None, found):
            return None
        if name in self._named_files:
            self.faulty.add(name)
        elif not default_storage.exists(name):  # Removed since it was listed, perhaps erased for good.
            return None
        expected = expected or self._earlier.get(name)
        return self._copies.find(expected) if self._copies and expected else None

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
                if len(self._buffer.pending) >= CHUNK_BYTES:
                    yield self._buffer.take()
        return digest.hexdigest()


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
