"""Who wrote a letter and who got it, from the names in its row."""

import uuid
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from django.utils.translation import gettext as _

from document.catalogue.entries import Entry
from familienarchiv.base.report import ImportReport
from person.sheets.linking import Linker, alive
from person.sheets.names import Name, is_doubted, read_names
from person.sheets.roles import is_role, names_nobody

#: The person, or None while that is open, by the name as the row has it.
Linked = dict[str, uuid.UUID | None]
SIDES = ("senders", "receivers")
_LABELS = {"senders": "Von", "receivers": "An"}
_YOUNGEST_WRITER = 4


class Correspondents:
    def __init__(self, linker: Linker, report: ImportReport) -> None:
        self._linker, self._report = linker, report
        self._told_of_roles = False

    def link(self, entry: Entry, side: str, earlier: Mapping[str, str | None], *, edited: bool) -> Linked:
        """A name keeps the person that an earlier import gave it. One that stays open goes into the notes.

        Where the side was `edited`, it stays as it is, so nobody is made or asked about for it.
        """
        row = entry.row
        # A letter can still be on its way to somebody who has died.
        least_age, years_dead = (_YOUNGEST_WRITER, 0) if side == "senders" else (0, 1)
        fits = partial(alive, when=entry.date, least_age=least_age, years_dead=years_dead)
        linked: Linked = {}
        for written in read_names(row[side]):
            if not any(map(str.isalnum, written.text)):
                continue
            name = self._meant(written, entry, side)
            text = (name or written).text
            linked[text] = self._linker.directory.current(earlier.get(text))
            if name and not earlier.get(text):
                linked[text] = self._linker.find(name, fits) if edited else self._linker.link(name, row, fits)
            if not (linked[text] or earlier.get(text) or (edited and text not in earlier)):
                row.keep(_LABELS[side], written.text)
        # A link cannot carry the question mark.
        if is_doubted(row[side]) and any(linked.values()):
            row.keep(_LABELS[side], row.line(side))
        return linked

    def _meant(self, name: Name, entry: Entry, side: str) -> Name | None:
        """ "Eltern" are the parents of whoever stands on the other side, and of nobody else."""
        if names_nobody(name.text):
            return None
        if not name.last_name and is_role(name.text):
            others = read_names(entry.row["receivers" if side == "senders" else "senders"])
            other = next(
                (each for each in others if not is_role(each.text) and not names_nobody(each.text)), None
            )
            if not other:
                return None
            # Not translated: the name is how the next import finds this person.
            name = replace(name, first_name=f"{name.first_name} von {other.text}")
            self._tell_of_roles(entry, name)
        if not name.is_storable:
            self._report.warn(entry.row.where, _("Ein Name ist zu lang und steht deshalb in den Notizen."))
            return None
        return name

    def _tell_of_roles(self, entry: Entry, name: Name) -> None:
        if not self._told_of_roles and not self._linker.directory.named(name):
            self._told_of_roles = True
            message = _(
                "Wörter wie „Mutter“ oder „Eltern“ meinen bei jedem jemand anderen. Sie werden eigene "
                "Personen wie „%(name)s“, die du später mit den richtigen zusammenführen kannst."
            )
            self._report.warn(entry.row.where, message % {"name": name.text})
