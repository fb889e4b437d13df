from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from familienarchiv.site.backup.contents import describe
from familienarchiv.site.backup.folders import backup_at
from familienarchiv.site.backup.manifest import Manifest
from familienarchiv.site.backup.report import remedy
from familienarchiv.site.backup.restore import restore_backup


class Command(BaseCommand):
    help = "Fill the archive from a backup. The backup is verified before anything changes."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="any backup, or a folder for its last nightly one")
        parser.add_argument(
            "--force", action="store_true", help="replace an archive that has data, after setting it aside"
        )
        parser.add_argument(
            "--accept-damage", action="store_true", help="leave out the files that the backup has lost"
        )

    def handle(self, *, file: Path, force: bool, accept_damage: bool = False, **options: Any) -> None:
        restored = restore_backup(
            path=backup_at(file), force=force, accept_damage=accept_damage, on_set_aside=self._say_where
        )
        created = formats.date_format(timezone.localtime(restored.manifest.created_at), "DATETIME_FORMAT")
        self.stdout.write(_("Die Sicherung vom %(date)s ist eingespielt.") % {"date": created})
        self.stdout.write(describe(restored.manifest))
        for line in restored.kept:
            outcome = _("Das betrifft nur die Sicherung: Die unversehrte Datei im Archiv ist geblieben.")
            self.stderr.write(f"{line}. {outcome}")
        for line in restored.missing + restored.lost:
            self.stderr.write(line)
        if restored.lost:
            self.stderr.write(remedy())

    def _say_where(self, path: Path, manifest: Manifest) -> None:
        self.stdout.write(_("Der bisherige Stand ist beiseitegelegt: %(file)s") % {"file": path})
        self.stdout.write(describe(manifest))
        self.stdout.flush()
