from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from familienarchiv.base.commands import ImportCommand
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.columns import Column, recognise
from familienarchiv.base.tables.table import AS_NOTE, LEFT_OUT, TableOptions

CENTURY_STARTS = range(1000, 2001)


class SheetCommand(ImportCommand):
    """The options are the answers that the import page asks for."""

    importer: Callable[..., ImportReport]
    columns: Callable[[], Sequence[Column]]

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--century", type=int, metavar="YEAR", help="two-digit years fall in the hundred years from YEAR"
        )
        parser.add_argument(
            "--date-order", choices=["dmy", "mdy"], default="", help="for dates like 3/4/1914"
        )
        parser.add_argument("--restore-deleted", action="store_true", help="import deleted records again")
        parser.add_argument("--sheet", default="", help="the workbook's sheet to read")
        parser.add_argument("--encoding", default="", help="the code page of a CSV file that is not Unicode")
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="HEADING=MEANING",
            help=f"what a column holds: a usual heading, '{AS_NOTE}' or '{LEFT_OUT}'",
        )

    def run_import(self, *, path: Path, dry_run: bool, **options: Any) -> ImportReport:
        if options["century"] is not None and options["century"] not in CENTURY_STARTS:
            raise CommandError(_("--century braucht ein Jahr zwischen 1000 und 2000, zum Beispiel 1850."))
        chosen = TableOptions(
            sheet=options["sheet"],
            encoding=options["encoding"],
            mapping=dict(map(self._assignment, options["column"])),
            century_start=options["century"],
            date_order=options["date_order"],
            restore_deleted=options["restore_deleted"],
        )
        with path.open("rb") as file:
            return self.importer(actor=None, file=file, file_name=path.name, dry_run=dry_run, options=chosen)

    def _assignment(self, text: str) -> tuple[str, str]:
        heading, _equals, meaning = text.rpartition("=")
        field = meaning if meaning in (AS_NOTE, LEFT_OUT) else recognise([meaning], self.columns()).get(0)
        if not heading or not field:
            message = _("--column braucht die Form Überschrift=Bedeutung. Als Bedeutung geht: %(names)s.")
            names = [*(column.label for column in self.columns()), AS_NOTE, LEFT_OUT]
            raise CommandError(message % {"names": ", ".join(names)})
        return heading, field
