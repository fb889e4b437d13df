"""A marriage has no field for the place of its wedding. An import writes it as a line of the notes."""

import re

from familienarchiv.base.text import tidy_place
from person.gedcom.tags import WEDDING_PLACE

_LINE = re.compile(rf"^{re.escape(WEDDING_PLACE)}(.*)", re.MULTILINE)


def wedding_place(notes: str) -> str:
    return tidy_place(line[1]) if (line := _LINE.search(notes)) else ""


def with_tidy_place(notes: str) -> str:
    return _LINE.sub(lambda line: WEDDING_PLACE + tidy_place(line[1]), notes)
