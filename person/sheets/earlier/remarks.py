"""What people write beside the name of a father, mother or spouse, and must not become part of it."""

import re

from django.utils.translation import gettext as _

from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.table import Row
from person.sheets.earlier.names import is_doubted

LABELS = {"father": "Vater", "mother": "Mutter", "spouse": "Verheiratet mit"}
_STATE = r"gesch(?:ieden|\.)?|verw(?:itwet|\.)|getrennt|divorced|widowed"
_ONLY_STATE = re.compile(rf"{_STATE}|ja|yes|verh(?:eiratet|\.)?|married", re.IGNORECASE)
# A bare year beside a spouse is the wedding as often as the birth.
_ABOUT_MARRIAGE = re.compile(
    rf" ?\((?:{_STATE}|\d\. ?Ehe|(?:oo|⚭|∞|verh\.)[^()]*|[\d. ]*\d{{4}})\)"
    rf"|,? (?:{_STATE})(?=$|;)|,? (?:oo|⚭|∞) ?[\d.]*\d{{4}}",
    re.IGNORECASE,
)
_NUMBERING = re.compile(r"(?:^|[,;]?\s)[1-9][.)] ?(?:Ehe:? )?(?=[^\W\d])")
_NOT_BY_BIRTH = re.compile(
    r"\b(?:(?:stief|pflege|zieh|step-?)(?:vater|mutter|father|mother)|adopt|foster (?:fa|mo))", re.IGNORECASE
)


def set_remarks_aside(row: Row, report: ImportReport) -> None:
    """Leaves only names in the relatives' cells. A cell that said more is kept whole in the notes."""
    for column, label in LABELS.items():
        if not (cell := row[column]):
            continue
        if (
            is_doubted(cell)
            or _ONLY_STATE.fullmatch(cell)
            or (column != "spouse" and _NOT_BY_BIRTH.search(cell))
        ):
            row.cells[column] = ""
            message = _("„%(text)s“ steht nur in den Notizen. Bitte trage die Beziehung selbst ein.")
        elif column == "spouse" and (names := _spouses(cell)) != cell:
            row.cells[column] = names
            message = _("Aus „%(text)s“ werden nur die Namen gelesen. Alles Weitere steht in den Notizen.")
        else:
            continue
        row.keep(label, cell)
        report.warn(row.where, message % {"text": cell[:80]})


def _spouses(cell: str) -> str:
    names = _ABOUT_MARRIAGE.sub("", cell)
    return _NUMBERING.sub(";", names).lstrip(";") if _NUMBERING.match(names) else names
