"""What the import commands share: their options, and how they print a report."""

import json
from abc import ABC, abstractmethod
from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from familienarchiv.base.report import ImportReport, counted


class ImportCommand(BaseCommand, ABC):
    path_name = "FILE"
    # The checks would import every view first.
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, metavar=self.path_name)
        parser.add_argument("--dry-run", action="store_true", help="report what would happen, change nothing")
        parser.add_argument("--json", action="store_true", help="print the report as JSON")

    @abstractmethod
    def run_import(self, *, path: Path, dry_run: bool, **options: Any) -> ImportReport:
        """Also given the values of any options that a subclass adds."""

    def details(self, report: ImportReport) -> Iterable[str]:
        """Lines to print before the warnings."""
        return ()

    def handle(self, *args: Any, **options: Any) -> None:
        report = self.run_import(**options)
        if options["json"]:
            self.stdout.write(json.dumps(report.as_json()))
            return
        for line in self.details(report):
            self.stdout.write(line)
        for warning in report.warnings:
            self.stdout.write(f"{warning.where}: {warning.message}")
        created, updated = counted(report.created), counted(report.updated)
        if created:
            self.stdout.write(_("Neu: %(counts)s.") % {"counts": ", ".join(created)})
        if updated:
            self.stdout.write(_("Geändert: %(counts)s.") % {"counts": ", ".join(updated)})
        if options["dry_run"]:
            self.stdout.write(_("Das war ein Probelauf. Nichts wurde gespeichert."))
        elif not (created or updated):
            self.stdout.write(_("Im Archiv hat sich nichts geändert."))
