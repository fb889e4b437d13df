from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from document.models import Scan
from familienarchiv.site.backup.originals import faults_in_originals
from familienarchiv.site.backup.read import verified_backup


class Command(BaseCommand):
    help = "Check every original scan against its checksum, or a backup against its own."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, nargs="?", help="a backup to check instead of the archive")

    def handle(self, *, file: Path | None, **options: Any) -> None:
        if file:
            with verified_backup(file):
                self.stdout.write(_("Die Sicherung %(file)s ist unversehrt.") % {"file": file})
            return
        faults = 0
        for fault in faults_in_originals():
            self.stdout.write(fault)
            faults += 1
        counts = {"faults": faults, "total": Scan.objects.count()}
        if faults:
            raise CommandError(_("Fehlende oder beschädigte Originale: %(faults)s von %(total)s.") % counts)
        self.stdout.write(_("Alle Originale sind unversehrt. Geprüft: %(total)s.") % counts)
