"""A marriage has no field for the place of its wedding. An import writes it as a line of the notes."""

import re

from django.db.models import Func, TextField

from familienarchiv.base.text import tidy_place
from familienarchiv.place.wordings import LONGEST
from person.gedcom.tags import WEDDING_PLACE

_LINE = re.compile(rf"^{re.escape(WEDDING_PLACE)}(.*)", re.MULTILINE)


def wedding_place(notes: str) -> str:
    return tidy_place(wedding_wording(notes))


def wedding_wording(notes: str) -> str:
    return line[1].strip(" \r")[:LONGEST] if (line := _LINE.search(notes)) else ""


def wedding_wording_sql(column: str) -> str:
    """The same in PostgreSQL, where a regular expression would be slow."""
    rest = f"split_part(chr(10) || {column}, chr(10) || '{WEDDING_PLACE}', 2)"
    return f"left(btrim(split_part({rest}, chr(10), 1), ' ' || chr(13)), {LONGEST})"


def wedding_wording_of(column: str) -> Func:
    return Func(column, template=wedding_wording_sql("%(expressions)s"), output_field=TextField())


def with_tidy_place(notes: str) -> str:
    return _LINE.sub(lambda line: WEDDING_PLACE + tidy_place(line[1]), notes)


def split_wedding_place(notes: str) -> tuple[str, str]:
    """The wording, and the rest of the notes. A line that is too long for a place stays among them."""
    line = _LINE.search(notes)
    if not line or len(line[1]) > LONGEST:
        return "", notes
    return line[1].strip(), (notes[: line.start()] + notes[line.end() + 1 :]).strip()


def with_wedding_place(notes: str, place: str) -> str:
    return f"{WEDDING_PLACE}{place}\n{notes}".strip() if place else notes
