import os
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from familienarchiv.site.backup.write import BackupStream


class Command(BaseCommand):
    help = "Write the whole archive to one file: database, scans and checksums. The archive may be in use."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the ZIP file to write")

    def handle(self, *, file: Path, **options: Any) -> None:
        stream = BackupStream()
        if file.exists() and not file.is_file():
            raise CommandError(_("%(file)s ist keine Datei. Gib einen Dateinamen an.") % {"file": file})
        if not file.parent.is_dir():
            raise CommandError(_("Den Ordner %(folder)s gibt es nicht.") % {"folder": file.parent})
        try:
            _write(stream, file.resolve())
        except OSError as error:
            raise CommandError(
                _("Die Sicherung %(file)s konnte nicht geschrieben werden: %(cause)s")
                % {"file": file, "cause": error}
            ) from error
        for name in stream.manifest.missing_files:
            self.stderr.write(
                _("Diese Datei fehlt im Archiv und daher auch in der Sicherung: %(name)s") % {"name": name}
            )
        self.stdout.write(_("Die Sicherung liegt in %(file)s.") % {"file": file})


def _write(stream: BackupStream, target: Path) -> None:
    # The name appears only when all is on disk, so a failure never costs the previous backup.
    descriptor, draft = tempfile.mkstemp(dir=target.parent, prefix=".familienarchiv-", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.writelines(stream)
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(target)
    finally:
        Path(draft).unlink(missing_ok=True)
