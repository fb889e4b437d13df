"""Finds the backups that still hold a record, for whoever has erased it from the archive."""

import uuid

from familienarchiv.base.errors import DomainError
from familienarchiv.site.backup.folders import KeptBackup, kept_backups
from familienarchiv.site.backup.read import DAMAGE, opened_backup


def backups_holding(record_id: uuid.UUID) -> list[KeptBackup]:
    """Those that name the id anywhere, the history included, and those too damaged to tell. Newest first."""
    return [kept for kept in kept_backups() if _may_hold(kept, str(record_id).encode())]


def _may_hold(kept: KeptBackup, text: bytes) -> bool:
    try:
        with opened_backup(kept.path) as backup:
            for table in backup.manifest.tables:
                with backup.open_table(table) as rows:
                    if any(text in row for row in rows):
                        return True
    except FileNotFoundError:  # Pruned since it was listed.
        return False
    except (DomainError, *DAMAGE):
        return True
    return False
