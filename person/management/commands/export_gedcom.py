import shutil
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from familienarchiv.base.report import count_label
from person.gedcom.exporter import export_gedcom, export_gedzip
from person.gedcom.writer import Version


class Command(BaseCommand):
    help = "Export persons and relationships: FILE.ged as GEDCOM, FILE.gdz as GEDCOM 7 with the portraits."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--gedcom-version", choices=["5.5.1", "7"], help="5.5.1 unless FILE is a .gdz")
        parser.add_argument("--without-living", action="store_true", help="leave out whoever may be alive")

    def handle(
        self, *, file: Path, gedcom_version: Version | None, without_living: bool, **options: Any
    ) -> None:
        extension = file.suffix.lower()
        if extension not in (".ged", ".gdz"):
            raise CommandError(_("Der Dateiname muss auf .ged oder .gdz enden."))
        if extension == ".gdz" and gedcom_version == "5.5.1":
            raise CommandError(_("Eine .gdz-Datei gibt es nur mit GEDCOM 7."))
        # An earlier export under that name stays until the new one is complete.
        with tempfile.TemporaryFile() as out:
            if extension == ".gdz":
                count = export_gedzip(out=out, without_living=without_living)
            else:
                count = export_gedcom(
                    out=out, version=gedcom_version or "5.5.1", without_living=without_living
                )
            out.seek(0)
            with file.open("wb") as target:
                shutil.copyfileobj(out, target)
        words = {"file": file, "count": count, "persons": count_label("persons", count)}
        self.stdout.write(_("%(file)s enthält %(count)d %(persons)s.") % words)
