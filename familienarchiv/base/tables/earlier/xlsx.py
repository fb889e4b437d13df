"""What the workbook reader does not tell about an xlsx file.

Excel stores a typed "März 1914" as the first of March, and only the cell's format says that no day was meant.
And the reader makes room for every cell up to the farthest, so the extent is checked before it runs.
"""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from familienarchiv.base.archives import Archive
from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.tables.grid import check_extent, unreadable

#: "month" or "year" by row and column, counted from 0.
CoarseDates = dict[tuple[int, int], str]

_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*+)(?<!/)>(?!</)")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,9})""")
_STYLE = re.compile(rb"""\bs=["'](\d{1,9})""")
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')
_BUILT_IN_FORMATS = {"17": "mmm-yy"}


def survey(archive: Archive) -> dict[str, CoarseDates]:
    """By sheet name. Nothing for a file of another format."""
    styles = _coarse_styles(_xml(archive, "xl/styles.xml"))
    paths = {
        link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/").removeprefix("xl/")
        for link in _xml(archive, "xl/_rels/workbook.xml.rels")
    }
    found = {}
    for sheet in _xml(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        path = paths.get(next((value for key, value in sheet.items() if key.endswith("}id")), ""))
        if path and path in archive.sizes:
            found[sheet.get("name", "")] = _scan(archive.read(path), styles)
    return found


def _xml(archive: Archive, path: str) -> Element:
    try:
        root: Element = fromstring(archive.read(path)) if path in archive.sizes else Element("absent")
    except (ParseError, DefusedXmlException):
        raise unreadable(_("Diese Datei ist keine Tabelle, oder sie ist beschädigt.")) from None
    return root


def _coarse_styles(styles: Element) -> dict[int, str]:
    codes = _BUILT_IN_FORMATS | {
        each.get("numFmtId", ""): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    coarse = {}
    for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        code = _LITERALS.sub("", codes.get(style.get("numFmtId", ""), "")).lower()
        if "y" in code and "d" not in code:
            coarse[index] = "month" if "m" in code else "year"
    return coarse


def _scan(sheet: bytes, styles: dict[int, str]) -> CoarseDates:
    coarse, last_row, last_column = {}, 0, 0
    for cell in _FILLED_CELL.finditer(sheet):
        if not (address := _ADDRESS.search(cell[1])):
            continue
        row, column = int(address[2]), 0
        for letter in address[1]:
            column = column * 26 + letter - ord("A") + 1
        last_row, last_column = max(last_row, row), max(last_column, column)
        check_extent(last_row, last_column)
        if styles and (style := _STYLE.search(cell[1])) and int(style[1]) in styles:
            coarse[row - 1, column - 1] = styles[int(style[1])]
    return coarse
