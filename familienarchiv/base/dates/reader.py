"""The one reader of dates."""

import re

from familienarchiv.base.i18n import gettext as _

from .meaning import Meaning, Relation
from .period import Period
from .refusals import UnreadableDateError
from .value import UNKNOWN, ArchiveDate
from .words import ENGLISH, GEDCOM_MONTHS, GERMAN

_MONTHS = {
    name.lower(): number
    for names in (GERMAN.months, ENGLISH.months, GEDCOM_MONTHS[""])
    for number, name in enumerate(names, 1)
}
_PLAIN = re.compile(r"(?:(abt|um|ca\.|vor|bef|nach|aft) )?(?:(?:(\d\d?)[. ]+)?(\w+)[./ ]+)?(\d{3,4})")
_RELATIONS = {"vor": Relation.BEFORE, "bef": Relation.BEFORE, "nach": Relation.AFTER, "aft": Relation.AFTER}


def read_date(text: str, *, century_start: int | None = None) -> ArchiveDate:
    text = " ".join(text.lower().split())
    if text in ("", "o. d."):
        return UNKNOWN
    text = re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\3.\2.\1", text)
    try:
        if match := _PLAIN.fullmatch(text):
            word, day, month, year = match.groups("")
            relation = _RELATIONS.get(word, Relation.IN)
            hedge = "about" if word and relation is Relation.IN else ""
            period = Period(int(year), _MONTHS.get(month) or int(month or 0), int(day or 0), hedge=hedge)
            return ArchiveDate.from_meaning(Meaning(relation, (period,)))
    except ValueError:
        pass
    raise UnreadableDateError(_("Das lässt sich nicht als Datum lesen."))


def read_gedcom_date(text: str) -> ArchiveDate:
    return read_date(text)
