"""Writes the whole archive to one file, but never over a backup that is worth more."""

from fnmatch import fnmatchcase
from pathlib import Path

from django.conf import settings
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.site.backup.contents import describe, is_empty, is_of_this_archive
from familienarchiv.site.backup.copies import intact_copies
from familienarchiv.site.backup.damage import check_originals
from familienarchiv.site.backup.drafts import draft_in, remove_abandoned_drafts
from familienarchiv.site.backup.failure import writing_to
from familienarchiv.site.backup.manifest import Manifest
from familienarchiv.site.backup.originals import originals
from familienarchiv.site.backup.read import backup_in_use
from familienarchiv.site.backup.report import Written
from familienarchiv.site.backup.state import changing_state
from familienarchiv.site.backup.write import BackupStream
from familienarchiv.site.queries import archive_is_empty
from familienarchiv.site.runtime.folder import BACKUP_FOLDER_PATTERN


def write_backup(*, path: Path, force: bool = False) -> Written:
    path = path.resolve()
    _check_place(path)
    earlier = None
    if path.exists() and path.stat().st_size:
        try:
            earlier = _check_replaceable(path)
        except DomainError:
            if not force:
                raise
    with writing_to(path.parent), intact_copies(path) as copies:
        remove_abandoned_drafts(path.parent)
        stream = BackupStream(copies=copies, earlier=earlier)
        with draft_in(path.parent) as draft:
            draft.write(stream)
            draft.keep_as(path)
    with changing_state() as state:
        state.written[str(path)] = stream.manifest.created_at
    return Written(path, stream.manifest, check_originals(originals(stream.faulty)))


def _check_place(path: Path) -> None:
    among_scans = path.is_relative_to(Path(settings.MEDIA_ROOT).resolve())
    if among_scans or fnmatchcase(path.parent.parent.name, BACKUP_FOLDER_PATTERN):
        message = _("Den Ordner %(folder)s verwaltet das Archiv selbst. Lege die Sicherung in einen anderen.")
        raise DomainError("BACKUP_MISPLACED", message % {"folder": path.parent})


def _check_replaceable(path: Path) -> Manifest:
    try:
        with backup_in_use(path) as backup:
            manifest, is_own = backup.manifest, is_of_this_archive(backup)
    except DomainError as error:
        raise _refusal(path, error.message) from error
    facts = {"data": settings.CONFIG.data_dir, "contents": describe(manifest)}
    if archive_is_empty() and not is_empty(manifest):
        reason = _("Das Archiv in %(data)s ist leer, die Sicherung aber nicht. %(contents)s")
    elif not is_own:
        reason = _("Sie gehört zu einem anderen Archiv als dem in %(data)s. %(contents)s")
    else:
        return manifest
    advice = _("Prüfe FAMILIENARCHIV_DATA.")
    raise _refusal(path, f"{reason % facts} {advice}")


def _refusal(path: Path, reason: str) -> DomainError:
    message = _("Die Datei %(file)s bleibt, wie sie ist. %(reason)s Mit --force wird sie trotzdem ersetzt.")
    return DomainError("BACKUP_CONFLICT", message % {"file": path, "reason": reason})
