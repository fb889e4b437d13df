"""What the commands say about files that are not as they should be."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from django.utils.translation import gettext as _

from familienarchiv.site.backup.damage import DamagedOriginal
from familienarchiv.site.backup.manifest import Manifest


@dataclass(frozen=True)
class Written:
    path: Path
    manifest: Manifest
    #: In the archive. The backup may have found intact copies.
    damaged: list[DamagedOriginal]


def remedy() -> str:
    return _(
        "„familienarchiv verify --mend“ holt unversehrte Kopien aus den Sicherungen. "
        "Sonst lade die gute Datei bei ihrem Dokument noch einmal hoch."
    )


def missing_when_saved(manifest: Manifest, *, but: Collection[str]) -> list[str]:
    message = _("Diese Datei fehlte schon beim Sichern: %(name)s")
    return [message % {"name": name} for name in manifest.missing_files if name not in but]


def warnings_after_backup(written: Written) -> Iterator[str]:
    manifest, damaged = written.manifest, written.damaged
    for entry in damaged:
        if manifest.files.get(entry.original.name) == entry.original.sha256:
            outcome = _("Die Sicherung enthält stattdessen die unversehrte Datei aus einer früheren.")
        else:
            outcome = _("Auch die Sicherung hat die Datei nicht unversehrt.")
        yield f"{entry.describe()}. {outcome}"
    named = {entry.original.name for entry in damaged}
    for name in manifest.missing_files:
        if name not in named:
            yield _("Diese Datei fehlt im Archiv und daher auch in der Sicherung: %(name)s") % {"name": name}
    if damaged:
        yield remedy()
