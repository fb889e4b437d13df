"""Names each cell by its meaning, and writes out what "dito" stands for."""

import re
from collections.abc import Mapping, Sequence

from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.columns import AS_NOTE, LEFT_OUT, Column
from familienarchiv.base.tables.grid import Allowance, column_letter
from familienarchiv.base.tables.rows import Heading, Line, Row

_DITTO = re.compile(
    r"""
    [-–—\ ]*(?:["„“”〃»«]{1,2}|''|,,|//|´´|\|\||[~=↑^])[-–—\ ]*
    | \(?(?:(?:von|an|in|aus|bei)\ )?(?:
        ditt?o|dto|desgl(?:eichen)?|dgl|ebd|ebda|ebend(?:a|ort)|ebenso|ebenfalls|ibid(?:em)?|idem|id\.
        | d(?:er|ie|as|em|en)\ ?(?:selben?|gleichen?) | d(?:er|ie|em|en)s
        | daselbst | dort(?:selbst)? | (?-i:do\.)
        | (?:s\.|siehe|wie|w\.)\ ?(?:o|oben|vor|vorher|zuvor|vorstehend) | same | as\ above
    )\.?\)?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_THERE = re.compile(r"(?:ebd|ebda|ebenda|ebendort|daselbst|dort(?:selbst)?)\.?", re.IGNORECASE)
_ERROR = re.compile(
    r"\#(?:VALUE|WERT|REF|BEZUG|NAME|N/?A|NV|NUM|ZAHL|NULL|DIV/0|SPILL|ÜBERLAUF)[!?]?|\#{4,}|(?:Err|Fehler):\d{3}"
)


def is_ditto(cell: str) -> bool:
    return len(cell) < 30 and bool(_DITTO.fullmatch(cell))


def spell_out(
    lines: Sequence[Line], headings: Mapping[int, Heading], columns: Sequence[Column], report: ImportReport
) -> list[Row]:
    repeats = {AS_NOTE, *(column.field for column in columns if column.ditto)}
    literal = {column.field for column in columns if column.literal}
    literal_places = {index for index, heading in headings.items() if heading.field in literal}
    there = {column.field: column.there for column in columns}
    allowance = Allowance()
    above: dict[int, str] = {}
    rows = []
    for line in lines:
        row = Row(line.number, {}, [], year=line.year)
        has_shorthand = literal_places.isdisjoint(line.cells)
        for index, heading in headings.items():
            cell = line.cells.get(index, "")
            if heading.field == LEFT_OUT:
                continue
            if cell and has_shorthand and heading.field in repeats and is_ditto(cell):
                beside = row[there.get(heading.field, "")] if _THERE.fullmatch(cell) else ""
                cell = beside or above.get(index) or cell
                row.repeated.add(heading.field)
            if cell and has_shorthand and (fault := _fault(cell, heading, repeats)):
                report.warn(row.where, fault % {"label": heading.text, "text": cell})
                row.keep(_label(heading), cell)
                above[index] = ""
                continue
            above[index] = cell
            _put(row, heading, cell)
            if index in line.typed:
                row.typed[heading.field] = line.typed[index]
        _keep_comments(row, line, headings)
        allowance.spend(characters=sum(map(len, row.notes)) + sum(map(len, row.cells.values())))
        if row.notes or any(row.cells.values()):
            rows.append(row)
    return rows


def _keep_comments(row: Row, line: Line, headings: Mapping[int, Heading]) -> None:
    for index, comment in line.comments.items():
        label = _label(headings[index]) if index in headings else f"Spalte {column_letter(index)}"
        row.keep(f"Kommentar zu „{label}“", comment)


def _fault(cell: str, heading: Heading, repeats: set[str]) -> str:
    if _ERROR.fullmatch(cell):
        return _("Bei „%(label)s“ zeigt die Tabelle den Fehler „%(text)s“. Er steht in den Notizen.")
    if heading.field in repeats and heading.field != AS_NOTE and is_ditto(cell):
        return _(
            "Bei „%(label)s“ steht „%(text)s“, aber die Zelle darüber ist leer. Es steht in den Notizen."
        )
    return ""


def _put(row: Row, heading: Heading, cell: str) -> None:
    if heading.field != AS_NOTE:
        row.cells[heading.field] = "\n".join(filter(None, (row[heading.field], cell)))
    elif cell:
        row.keep(_label(heading), cell)


def _label(heading: Heading) -> str:
    return heading.text if heading.written else f"Spalte {heading.letter}"
