"""Reads a backup's tables without a database, whichever release wrote them."""

import re
import uuid
from collections.abc import Iterator

from familienarchiv.site.backup.originals import Original
from familienarchiv.site.backup.read import Backup

_ESCAPES = {"b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}


def rows_in(backup: Backup, table: str, *columns: str) -> Iterator[list[str]]:
    if table not in backup.manifest.tables:
        return
    positions = [backup.manifest.tables[table].columns.index(column) for column in columns]
    with backup.open_table(table) as lines:
        for line in lines:
            cells = line.decode().removesuffix("\n").split("\t")
            yield [_unescape(cells[position]) for position in positions]


def originals_in(backup: Backup) -> list[Original]:
    titles = {row[0]: row[1] for row in rows_in(backup, "document_document", "id", "title")}
    scans = rows_in(backup, "document_scan", "file", "sha256", "size", "file_name", "document_id")
    return [
        Original(name, sha256, int(size), file_name, uuid.UUID(document_id), titles.get(document_id, ""))
        for name, sha256, size, file_name, document_id in scans
    ]


def _unescape(cell: str) -> str:
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), cell)
