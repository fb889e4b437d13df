"""Tells what an uploaded file is, and hands it to its importer."""

import zipfile
from pathlib import PurePath
from typing import BinaryIO

from django.utils.translation import gettext as _

from document.catalogue.columns import letter_columns
from document.catalogue.importer import import_letters
from document.catalogue.scans import MAX_ZIP_BYTES, import_scans
from document.scanning.limits import ScanError, media_type
from familienarchiv.account.models import User
from familienarchiv.base.archives import Archive, check_size, is_zip
from familienarchiv.base.errors import invalid
from familienarchiv.base.report import ImportReport, Progress, no_progress
from familienarchiv.base.tables.columns import Column
from familienarchiv.base.tables.grid import Grid, unreadable
from familienarchiv.base.tables.table import TableOptions, known_columns, read_grids
from familienarchiv.site.models import ImportKind, ImportRun
from person.gedcom.importer import import_gedcom
from person.sheets.columns import person_columns
from person.sheets.importer import import_persons

_GEDCOM_SUFFIXES = {".ged", ".gedcom", ".gdz"}
_TABLE_SUFFIXES = {".xlsx", ".xls", ".ods", ".csv", ".tsv"}
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}


def columns_of(kind: str) -> list[Column]:
    return letter_columns() if kind == ImportKind.LETTERS else person_columns()


def check_at_a_glance(file: BinaryIO, file_name: str) -> None:
    """Refuses what the first and last bytes rule out. Quick enough for a request."""
    check_size(file.seek(0, 2), MAX_ZIP_BYTES)
    start = _start(file)
    if _is_gedcom(start, file_name):
        return
    if is_zip(file):
        if not zipfile.is_zipfile(file):
            raise unreadable(_("Die Datei ist beschädigt oder unvollständig."))
    elif _is_scan(start):
        message = _(
            "Das ist ein einzelner Scan. Lade ihn unter „Briefe“ hoch, oder packe Scans in eine ZIP-Datei."
        )
        raise invalid(message)


def detect_kind(file: BinaryIO, file_name: str) -> ImportKind:
    check_at_a_glance(file, file_name)
    if _is_gedcom(_start(file), file_name):
        return ImportKind.GEDCOM
    if is_zip(file):
        names = Archive(file, max_bytes=MAX_ZIP_BYTES).sizes.keys()
        if not names & _WORKBOOK_PARTS:
            return _kind_of_zip(set(map(_suffix, names)))
    grids = read_grids(file, [*letter_columns(), *person_columns()])
    return max(
        (ImportKind.LETTERS, ImportKind.PERSONS),
        key=lambda kind: _most_known(grids, columns_of(kind)),
    )


def run_importer(
    run: ImportRun, file: BinaryIO, *, actor: User | None, dry_run: bool, progress: Progress = no_progress
) -> ImportReport:
    file.seek(0)
    if run.is_table:
        sheet = import_letters if run.kind == ImportKind.LETTERS else import_persons
        options = TableOptions(**run.options)
        return sheet(
            actor=actor,
            file=file,
            file_name=run.file_name,
            dry_run=dry_run,
            progress=progress,
            options=options,
        )
    other = import_gedcom if run.kind == ImportKind.GEDCOM else import_scans
    return other(actor=actor, file=file, file_name=run.file_name, dry_run=dry_run, progress=progress)


def _most_known(grids: list[Grid], columns: list[Column]) -> int:
    return max(known_columns(grid, columns) for grid in grids)


def _kind_of_zip(suffixes: set[str]) -> ImportKind:
    if suffixes & _GEDCOM_SUFFIXES:
        return ImportKind.GEDCOM
    if suffixes and suffixes <= _TABLE_SUFFIXES:
        raise invalid(
            _("In dieser ZIP-Datei liegen Tabellen. Bitte packe sie aus und lade sie einzeln hoch.")
        )
    return ImportKind.SCANS


def _start(file: BinaryIO) -> bytes:
    file.seek(0)
    return file.read(1024)


def _is_gedcom(start: bytes, file_name: str) -> bool:
    return _suffix(file_name) in _GEDCOM_SUFFIXES or b"0 HEAD" in start[:64].replace(b"\x00", b"")


def _suffix(name: str) -> str:
    return PurePath(name).suffix.lower()


def _is_scan(start: bytes) -> bool:
    try:
        media_type(start)
    except ScanError:
        return False
    return True
