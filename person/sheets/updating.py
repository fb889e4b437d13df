"""Brings a row into a person whom the archive already has."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from familienarchiv.base.dates import UNKNOWN, ArchiveDate, Precision, certainly_after, overlaps
from person.gedcom.confidential import with_open_visibility
from person.models import Person
from person.services.imported import Merge, as_written, describe_difference, merge_imported, undo_merge

_COARSE = (Precision.YEAR, Precision.UNKNOWN)


def update_from_row(person: Person, values: Mapping[str, Any], written: Mapping[str, str]) -> Merge:
    """As any import, except for life dates: there the finer date wins, whoever entered it."""
    incoming, written, notices = dict(values), with_open_visibility(written, values), []
    for event in ("birth", "death"):
        if event not in incoming:
            continue
        stored, given = getattr(person, event), incoming[event]
        ours = as_written({event: stored}).get(event, "")
        if _stays(stored, given):
            del incoming[event]
            if given != UNKNOWN and not overlaps(stored, given):
                notices.append(describe_difference(person, event, given))
        elif stored.precision in _COARSE and stored != given:
            if written.get(event, "") != ours and not overlaps(stored, given):
                message = _("%(label)s: Statt „%(stored)s“ gilt nun „%(given)s“, wie es die Tabelle sagt.")
                label = getattr(Person, event).label
                notices.append(message % {"label": label, "stored": stored, "given": given})
            written[event] = ours
    merge = merge_imported(person, incoming, written)
    if certainly_after(person.birth, person.death):
        undo_merge(person, merge, "birth", "death")
        notices = [_("Mit den Daten der Tabelle läge die Geburt nach dem Tod. Beide bleiben, wie sie sind.")]
    merge.differences += notices
    return merge


def _stays(stored: ArchiveDate, given: ArchiveDate) -> bool:
    if given.wording:
        return stored.known
    return stored.precision not in _COARSE and given.precision in _COARSE
