"""The values of xlsx, xls and ods files, without their formats."""

import datetime
import io

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from familienarchiv.base.archives import Archive, is_zip
from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.tables.earlier.ods import check_ods
from familienarchiv.base.tables.earlier.xlsx import CoarseDates, survey
from familienarchiv.base.tables.grid import MAX_UNPACKED_BYTES, Grid, check_extent, unreadable


def read_workbook(data: bytes) -> list[Grid]:
    """Every visible sheet."""
    file = io.BytesIO(data)
    coarse = {}
    if is_zip(file):
        archive = Archive(file, max_bytes=MAX_UNPACKED_BYTES)
        check_ods(archive)
        coarse = survey(archive)
    file.seek(0)
    try:
        workbook = CalamineWorkbook.from_filelike(file)
        names = [
            sheet.name for sheet in workbook.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible
        ]
        return [_grid(workbook.get_sheet_by_name(name), coarse.get(name, {})) for name in names]
    except PasswordError:
        message = _("Die Datei ist mit einem Passwort geschützt. Bitte speichere sie ohne Passwort.")
    except BaseException as error:
        # A panic of the Rust reader is no `Exception`, and its class cannot be imported.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        message = _("Diese Datei ist keine Tabelle, oder sie ist beschädigt.")
    raise unreadable(message)


def _grid(sheet: CalamineSheet, coarse: CoarseDates) -> Grid:
    last_row, last_column = sheet.end or (0, 0)
    check_extent(last_row + 1, last_column + 1)
    rows = [
        [_text(value, coarse.get((row, column), "")) for column, value in enumerate(values)]
        for row, values in enumerate(sheet.to_python(skip_empty_area=False))
    ]
    # A cell that is merged downwards speaks for each of its rows.
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if left == right <= last_column:
            for cells in rows[top + 1 : bottom + 1]:
                cells[left] = rows[top][left]
    return Grid(rows, sheet.name)


def _text(value: object, shown_as: str) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.date):
        if shown_as:
            return f"{value.month}/{value.year}" if shown_as == "month" else str(value.year)
        day = f"{value.day}.{value.month}.{value.year:04}"
        timed = isinstance(value, datetime.datetime) and value.time() != datetime.time()
        return f"{day} {value:%H:%M}" if timed else day
    return str(value)
