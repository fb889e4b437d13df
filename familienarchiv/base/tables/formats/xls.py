"""Excel 97 to 2003."""

import io
import struct
from collections.abc import Iterator
from contextlib import contextmanager

import olefile
import xlrd

from familienarchiv.base.errors import DomainError
from familienarchiv.base.tables.formats.number_formats import BUILT_IN, Epoch, Shown, show_number, show_text
from familienarchiv.base.tables.formats.sheet import Sheet
from familienarchiv.base.tables.grid import Allowance, damaged, locked

SIGNATURE = b"\xd0\xcf\x11\xe0"
_SECTOR_SHIFTS = (b"\x09\x00\x06\x00", b"\x0c\x00\x06\x00")


def read_xls(data: bytes) -> Iterator[Sheet]:
    allowance = Allowance()
    with _damage_refused():
        book = xlrd.open_workbook(
            file_contents=_workbook_stream(data),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
        formats = [_format(book, style.format_key) for style in book.xf_list]
        # LibreOffice signs its files so.
        epoch = Epoch.LIBRE_OFFICE if book.user_name.strip() == "Calc" else Epoch.EXCEL
        for index in range(book.nsheets):
            source = book.sheet_by_index(index)
            sheet = Sheet(source.name, allowance, hidden=bool(source.visibility))
            if not sheet.hidden:
                _fill(sheet, source, formats, Epoch.MAC if book.datemode else epoch)
            book.unload_sheet(index)
            yield sheet


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except (DomainError, MemoryError):
        raise
    except Exception as error:  # The libraries raise almost anything on a damaged file.
        raise (locked() if "encrypted" in str(error) else damaged()) from None


def _workbook_stream(data: bytes) -> bytes:
    """xlrd can open the container too, but follows a damaged one round in circles."""
    (table_sectors,) = struct.unpack_from("<I", data, 44)
    (short_table_sectors,) = struct.unpack_from("<I", data, 64)
    if data[30:34] not in _SECTOR_SHIFTS or max(table_sectors, short_table_sectors) * 512 > len(data):
        raise damaged()
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):
            raise locked()
        name = "Workbook" if container.exists("Workbook") else "Book"
        if max(container.get_size(name), container.root.size) > len(data):
            raise damaged()
        stream: bytes = container.openstream(name).read()
    if not stream or stream.startswith(SIGNATURE):
        raise damaged()
    return stream


def _format(book: xlrd.Book, number: int) -> str:
    known = book.format_map.get(number)
    return BUILT_IN.get(number) or (known and known.format_str) or ""


def _fill(sheet: Sheet, source: xlrd.sheet.Sheet, formats: list[str], epoch: Epoch) -> None:
    for row in range(source.nrows):
        for column, kind in enumerate(source.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                cell = source.cell(row, column)
                sheet.put(row, column, _shown(cell, formats[cell.xf_index], epoch))
    for top, below, left, beyond in source.merged_cells:
        sheet.merge((top, left), (below - 1, beyond - 1))
    for (row, column), note in source.cell_note_map.items():
        sheet.comment(row, column, note.text)
    for link in source.hyperlink_list:
        if isinstance(link.url_or_path, str):
            sheet.comment(link.frowx, link.fcolx, link.url_or_path)


def _shown(cell: xlrd.sheet.Cell, code: str, epoch: Epoch) -> Shown:
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return Shown(show_text(cell.value, code))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Shown(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Shown("WAHR" if cell.value else "FALSCH")
    return show_number(cell.value, code, epoch)
