"""The column that says who may see a record. A list can restrict one, and never opens one."""

from functools import cache

from django.conf import settings
from django.utils import translation

from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.columns import Column, heading_key
from familienarchiv.base.tables.rows import Row
from familienarchiv.base.visibility import Visibility

_OPEN = "Familie, alle, offen, öffentlich, family, everybody, -"
_RESTRICTED = "Bearbeitende, vertraulich, privat, gesperrt, curators, private"


def visibility_column() -> Column:
    return Column("visibility", _("Sichtbarkeit"), "Sichtbarkeit, sichtbar für, visibility", ditto=True)


def visibility_of(row: Row, report: ImportReport) -> dict[str, str]:
    """The record's value, if the row restricts it. A word that is not understood does."""
    key = heading_key(row["visibility"])
    if not key or key in _keys(_OPEN, Visibility.FAMILY):
        return {}
    if key not in _keys(_RESTRICTED, Visibility.CURATORS):
        row.keep("Sichtbarkeit", row["visibility"])
        message = _(
            "Die Sichtbarkeit „%(text)s“ ist unklar. Vorsichtshalber sehen nur Bearbeitende den Eintrag."
        )
        report.warn(row.where, message % {"text": row["visibility"][:60]})
    return {"visibility": Visibility.CURATORS.value}


@cache
def _keys(words: str, visibility: Visibility) -> set[str]:
    """An export may have been written in another language than the reader's."""
    labels = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            labels.append(str(visibility.label))
    return set(map(heading_key, [*words.split(","), *labels]))
