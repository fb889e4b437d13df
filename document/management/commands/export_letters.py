from argparse import ArgumentParser
from io import BytesIO
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from document.catalogue.exporter import export_letters


class Command(BaseCommand):
    help = "Write all documents as a table; the extension .xlsx or .csv chooses the format."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, metavar="FILE")

    def handle(self, *args: Any, path: Path, **options: Any) -> None:
        # The file is touched only once the table is complete.
        table = BytesIO()
        count = export_letters(out=table, file_format=path.suffix.lower().removeprefix("."))
        path.write_bytes(table.getbuffer())
        self.stdout.write(_("Dokumente in %(path)s: %(count)d.") % {"path": path, "count": count})
