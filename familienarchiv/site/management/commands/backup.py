from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from familienarchiv.site.backup.contents import describe, is_empty
from familienarchiv.site.backup.nightly import make_nightly_backup
from familienarchiv.site.backup.report import warnings_after_backup
from familienarchiv.site.backup.single_file import write_backup


class Command(BaseCommand):
    help = "Write the whole archive to one file: database, scans and checksums. The archive may be in use."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, nargs="?", help="the ZIP file to write")
        parser.add_argument("--nightly", action="store_true", help="make a nightly backup now, instead")
        parser.add_argument(
            "--force",
            action="store_true",
            help="replace whatever the file holds; with --nightly, begin anew on an empty disk",
        )

    def handle(
        self, *, file: Path | None, nightly: bool = False, force: bool = False, **options: Any
    ) -> None:
        if nightly == bool(file):
            raise CommandError(_("Gib entweder einen Dateinamen an oder --nightly."))
        if file:
            _check_target(file)
            written = write_backup(path=file, force=force)
        else:
            written = make_nightly_backup(begin_anew=force)
        for line in warnings_after_backup(written):
            self.stderr.write(line)
        if is_empty(written.manifest):
            message = _("Das Archiv in %(folder)s ist leer. Ist FAMILIENARCHIV_DATA richtig gesetzt?")
            self.stderr.write(message % {"folder": settings.CONFIG.data_dir})
        self.stdout.write(_("Die Sicherung liegt in %(file)s.") % {"file": file or written.path})
        self.stdout.write(describe(written.manifest))


def _check_target(file: Path) -> None:
    if file.exists() and not file.is_file():
        raise CommandError(_("%(file)s ist keine Datei. Gib einen Dateinamen an.") % {"file": file})
    if not file.parent.is_dir():
        raise CommandError(_("Den Ordner %(folder)s gibt es nicht.") % {"folder": file.parent})
