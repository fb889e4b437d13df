from pathlib import Path
from typing import Any

from familienarchiv.base.commands import ImportCommand
from familienarchiv.base.report import ImportReport
from person.gedcom.importer import import_gedcom


class Command(ImportCommand):
    help = "Import a GEDCOM file (.ged) or a GEDZIP (.gdz). What was edited in the archive stays."

    def run_import(self, *, path: Path, dry_run: bool, **options: Any) -> ImportReport:
        with path.open("rb") as file:
            return import_gedcom(actor=None, file=file, file_name=path.name, dry_run=dry_run)
