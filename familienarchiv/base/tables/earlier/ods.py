"""An ods file can repeat one cell millions of times in a few bytes, and the reader makes room for all."""

import re

from familienarchiv.base.archives import Archive
from familienarchiv.base.tables.grid import check_extent

_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*+)")
_REPEATED = re.compile(rb"""number-(?:rows|columns)-repeated\s*=\s*["']\+?0*(\d{1,18})""")
_FILLED = re.compile(rb"office:[\w-]*value|table:formula")


def check_ods(archive: Archive) -> None:
    """Does nothing with a file of another format."""
    if "content.xml" not in archive.sizes:
        return
    rows = column = widest = 0
    for tag in _TAG.finditer(archive.read("content.xml")):
        repeated = _REPEATED.search(tag[2])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            rows = widest = 0
        elif tag[1] == b"table-row":
            rows, column = rows + count, 0
        else:
            column += count
            if _FILLED.search(tag[2]):
                widest = max(widest, column)
                check_extent(rows, widest)
