from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from familienarchiv.site.backup.restore import restore


class Command(BaseCommand):
    help = "Fill the archive from a backup. The backup is verified before anything changes."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file written by the backup command or page")
        parser.add_argument("--force", action="store_true", help="replace an archive that has data")

    def handle(self, *, file: Path, force: bool, **options: Any) -> None:
        manifest = restore(path=file, force=force)
        for name in manifest.missing_files:
            self.stderr.write(_("Diese Datei fehlte schon beim Sichern: %(name)s") % {"name": name})
        created = formats.date_format(timezone.localtime(manifest.created_at), "DATETIME_FORMAT")
        self.stdout.write(_("Die Sicherung vom %(date)s ist eingespielt.") % {"date": created})
