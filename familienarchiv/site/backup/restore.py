"""Replaces the archive with a backup: verified first, and the database in one transaction."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from graphlib import TopologicalSorter
from pathlib import Path

from django.apps import apps
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import OperationalError, connection, transaction
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.base.locks import lock
from familienarchiv.site.backup import schema
from familienarchiv.site.backup.manifest import CHUNK_BYTES, Manifest, checksum, file_member, table_member
from familienarchiv.site.backup.read import Backup, too_new, verified_backup
from familienarchiv.site.backup.scope import stored_files, stored_models
from familienarchiv.site.backup.unfinished import queue_unfinished_work
from familienarchiv.site.runtime.database import SCHEMA_LOCK

# Rows that a new archive has before anyone has entered anything.
_BOOKKEEPING = {"contenttypes.ContentType", "auth.Permission"}
# Sessions and jobs speak of accounts and records that are about to be replaced.
_OBSOLETE_TABLES = ("django_session", "procrastinate_periodic_defers", "procrastinate_jobs")
LOCK_PATIENCE = "10s"

_quote = connection.ops.quote_name


def restore(*, path: Path, force: bool = False) -> Manifest:
    with verified_backup(path) as backup:
        schema.check_known(backup.manifest.migrations)
        with _removing_on_failure() as added, transaction.atomic():
            _execute("SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0")
            lock(SCHEMA_LOCK)
            if not force:
                _refuse_if_in_use()
            # Files come first, so that the archive stays readable while the long part runs.
            outdated = _add_files(backup, added)
            _replace_database(backup, force)
            queue_unfinished_work()
        for name in outdated:
            default_storage.delete(name)
            _store(backup, name)
        if force:
            for name in set(stored_files()) - backup.manifest.files.keys():
                default_storage.delete(name)
        return backup.manifest


def _refuse_if_in_use() -> None:
    if any(
        model._base_manager.exists() for model in stored_models() if model._meta.label not in _BOOKKEEPING
    ):
        raise DomainError(
            "ARCHIVE_NOT_EMPTY",
            _("Dieses Archiv enthält schon Daten. Mit --force werden sie durch die Sicherung ersetzt."),
        )


@contextmanager
def _removing_on_failure() -> Iterator[list[str]]:
    added: list[str] = []
    try:
        yield added
    except BaseException:
        for name in added:
            default_storage.delete(name)
        raise


def _add_files(backup: Backup, added: list[str]) -> list[str]:
    """Store the files that are absent, and name those that are there with other content."""
    outdated = []
    for name, expected in backup.manifest.files.items():
        if default_storage.exists(name):
            with default_storage.open(name) as present:
                if checksum(present) != expected:
                    outdated.append(name)
        else:
            added.append(name)
            _store(backup, name)
    return outdated


def _store(backup: Backup, name: str) -> None:
    with backup.archive.open(file_member(name)) as content:
        default_storage.save(name, File(content))


def _replace_database(backup: Backup, force: bool) -> None:
    current = ", ".join(_quote(model._meta.db_table) for model in stored_models())
    _lock_tables(current)
    if not force:  # Someone may have begun while the files were copied.
        _refuse_if_in_use()
    _execute(f"TRUNCATE {current} CASCADE")
    for table in _OBSOLETE_TABLES:
        _execute(f"DELETE FROM {table}")
    tables = schema.migrate_back(backup.manifest.migrations)
    if any(table.rows for name, table in backup.manifest.tables.items() if name not in tables):
        raise too_new()
    _load(backup, tables & backup.manifest.tables.keys())
    schema.migrate_forward()
    apps.get_model("contenttypes.ContentType").objects.clear_cache()
    _execute(f"ANALYZE {current}")


def _lock_tables(tables: str) -> None:
    # Every request queues up behind a waiting lock, so it must not wait for the end of an import.
    _execute(f"SET LOCAL lock_timeout = '{LOCK_PATIENCE}'")
    try:
        _execute(f"LOCK {tables}")
    except OperationalError as error:
        raise DomainError(
            "RESTORE_CONFLICT",
            _("Im Archiv läuft gerade ein Import oder eine Sicherung. Versuche es danach noch einmal."),
        ) from error


def _load(backup: Backup, tables: Collection[str]) -> None:
    # Triggers have had their effect already; it is in the rows.
    for table in tables:
        _execute(f"ALTER TABLE {_quote(table)} DISABLE TRIGGER USER")
    _execute("SET CONSTRAINTS ALL DEFERRED")
    with connection.cursor() as cursor:
        for table in _referenced_first(tables):
            columns = ", ".join(
                '"{}"'.format(name.replace('"', '""')) for name in backup.manifest.tables[table].columns
            )
            with (
                backup.archive.open(table_member(table)) as rows,
                cursor.copy(f"COPY {_quote(table)} ({columns}) FROM STDIN") as copy,
            ):
                while chunk := rows.read(CHUNK_BYTES):
                    copy.write(chunk)
    connection.check_constraints()
    for table in tables:
        _execute(f"ALTER TABLE {_quote(table)} ENABLE TRIGGER USER")
        _continue_sequences(table)


def _referenced_first(tables: Collection[str]) -> list[str]:
    """An order that suits the foreign keys which cannot wait for the end of the transaction."""
    order = TopologicalSorter[str]({table: [] for table in sorted(tables)})
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT own.relname, other.relname FROM pg_constraint"
            " JOIN pg_class own ON own.oid = conrelid JOIN pg_class other ON other.oid = confrelid"
            " WHERE contype = 'f' AND NOT condeferrable AND conrelid <> confrelid"
            " AND pg_table_is_visible(conrelid)"
        )
        for table, referenced in cursor.fetchall():
            order.add(table, referenced)
    return [table for table in order.static_order() if table in tables]


def _continue_sequences(table: str) -> None:
    # Only ever forward: a rollback does not take a sequence back, and the old rows would then collide.
    with connection.cursor() as cursor:
        for sequence in connection.introspection.get_sequences(cursor, table):
            highest = f"max({_quote(sequence['column'])})"
            cursor.execute(
                f"SELECT setval(%(name)s, greatest({highest} + 1, nextval(%(name)s)), false)"
                f" FROM {_quote(table)}",
                {"name": _quote(sequence["name"])},
            )


def _execute(statement: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement)
