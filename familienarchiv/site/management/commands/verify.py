from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from familienarchiv.site.backup.contents import describe, faults_in, is_empty
from familienarchiv.site.backup.damage import check_originals
from familienarchiv.site.backup.folders import backup_at
from familienarchiv.site.backup.mend import mend_from_backups
from familienarchiv.site.backup.originals import originals
from familienarchiv.site.backup.read import backup_in_use, opened_backup
from familienarchiv.site.backup.report import missing_when_saved, remedy


class Command(BaseCommand):
    help = "Check every original scan, in the archive or in a backup, against the checksum from its upload."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, nargs="?", help="a backup to check instead of the archive")
        parser.add_argument(
            "--mend", action="store_true", help="mend the archive's originals from its backups and the file"
        )

    def handle(self, *, file: Path | None, mend: bool = False, **options: Any) -> None:
        path = backup_at(file) if file else None
        if path and not mend:
            self._verify_backup(path)
        else:
            self._verify_archive(mend=mend, also_in=path)

    def _verify_backup(self, path: Path) -> None:
        with backup_in_use(path) as backup:
            self.stdout.write(describe(backup.manifest))
            backup.check_pool()
            faults = faults_in(backup, set(backup.damaged_files()))
        for line in missing_when_saved(backup.manifest, but=faults):
            self.stderr.write(line)
        for lines in faults.values():
            self.stdout.write("\n".join(lines))
        facts = {"file": path, "faults": len(faults)}
        if faults:
            raise CommandError(_("Fehlende oder beschädigte Dateien in %(file)s: %(faults)s.") % facts)
        if is_empty(backup.manifest):
            self.stdout.write(_("Die Sicherung %(file)s ist unversehrt, aber leer.") % facts)
        else:
            self.stdout.write(_("Die Sicherung %(file)s ist unversehrt.") % facts)

    def _verify_archive(self, *, mend: bool, also_in: Path | None) -> None:
        if also_in:
            with opened_backup(also_in) as backup:
                self.stdout.write(describe(backup.manifest))
        everything = originals()
        damaged = check_originals(everything)
        mended = mend_from_backups(actor=None, also_in=also_in) if mend else []
        for original in mended:
            self.stdout.write(original.describe(_("Repariert")))
        left = [entry for entry in damaged if entry.original not in mended]
        for entry in left:
            self.stdout.write(entry.describe())
        counts = {"faults": len(left), "total": len(everything)}
        if left:
            message = _("Fehlende oder beschädigte Originale: %(faults)s von %(total)s.") % counts
            upload = _("Keine Sicherung hat sie unversehrt. Lade die guten Dateien noch einmal hoch.")
            raise CommandError(f"{message} {upload if mend else remedy()}")
        self.stdout.write(_("Alle Originale sind unversehrt. Geprüft: %(total)s.") % counts)
