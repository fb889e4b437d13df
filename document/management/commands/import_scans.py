from pathlib import Path
from typing import Any

from document.catalogue.scans import Folder, import_scan_files, import_scans
from familienarchiv.base.commands import ImportCommand
from familienarchiv.base.report import ImportReport


class Command(ImportCommand):
    help = "Add the scans in a folder or ZIP file to the documents whose Signatur is in their names."
    path_name = "FOLDER"

    def run_import(self, *, path: Path, dry_run: bool, **options: Any) -> ImportReport:
        if path.is_dir():
            return import_scan_files(
                actor=None, files=Folder(path), name=path.resolve().name, dry_run=dry_run
            )
        with path.open("rb") as file:
            return import_scans(actor=None, file=file, file_name=path.name, dry_run=dry_run)
