"""Lists often give a family's name once, and leave the cells below it empty."""

from django.utils.translation import gettext as _

from familienarchiv.base.tables.preview import Question, SheetReport
from familienarchiv.base.tables.table import Row, Table, TableOptions
from familienarchiv.base.text import match_words
from person.models import Person

_ABOVE, _EMPTY = "above", "empty"


def ask_about_last_names(table: Table, options: TableOptions, report: SheetReport) -> None:
    """An empty cell may as well mean that nobody knows the name, so the curator is asked."""
    gaps: list[tuple[Row, str]] = []
    above = ""
    for row in table.rows:
        if above and row["first_name"] and not (row["last_name"] or row["name"]):
            gaps.append((row, above))
        above = row["last_name"] or above
    if len(gaps) < 2:
        return
    first, last_name = gaps[0]
    message = _(
        "In manchen Zeilen fehlt der Nachname, etwa bei „%(name)s“. Gilt dort der Nachname darüber, "
        "hier also „%(above)s“?"
    )
    text = message % {"name": first.line("first_name")[:60], "above": last_name[:60]}
    choices = [(_ABOVE, _("Ja, der Nachname darüber gilt")), (_EMPTY, _("Nein, er ist nicht bekannt"))]
    default = _ABOVE if _are_stored(gaps) else _EMPTY
    question = Question("last-name-above", first.line("first_name")[:60], [], choices, default, text)
    for row, last_name in gaps:
        given = report.ask(question, row, options)
        if (given or default) == _ABOVE:
            row.cells["last_name"] = last_name
            row.repeated.add("last_name")
        elif not given and row is first:
            report.warn(row.where, f"{text} {_('Ohne Antwort bleibt er leer.')}")


def _are_stored(gaps: list[tuple[Row, str]]) -> bool:
    """Whether the archive has most of them under the name above, as it has after an earlier yes."""

    def key(first_name: str, last_name: str) -> tuple[str, ...]:
        return *match_words(first_name[:100])[:1], *match_words(last_name[:100])[:1]

    stored = {key(*names) for names in Person.objects.values_list("first_name", "last_name")}
    return 2 * sum(key(row["first_name"], last_name) in stored for row, last_name in gaps) > len(gaps)
