"""The relationships of a list. An edge that it made follows the list until somebody edits or removes it."""

import uuid
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from familienarchiv.base.dates import certainly_after
from familienarchiv.base.report import ImportReport
from person.models import Relationship
from person.services.imported import merge_imported, undo_merge
from person.sheets.edges import Edges
from person.sheets.entries import Entry
from person.sheets.kin import SEX_OF, Kin, Listed, other_parent
from person.sheets.linking import Linker


class Relatives:
    def __init__(self, listed: Sequence[Listed], linker: Linker, report: ImportReport) -> None:
        self._listed, self._directory, self._report = listed, linker.directory, report
        self._edges = Edges()
        self._kin = Kin(listed, self._edges, linker, report)

    def plan(self) -> Edges:
        found = [
            (each, column, dict(self._kin.named(each, column)))
            for column in SEX_OF
            for each in self._listed
            if column in each.entry.row.cells
        ]
        wanted, made = set(), set()
        for each, column, named in found:
            wanted |= {each.edge_key(column, pk) for pk in named.values() if pk}
            made |= {link.get("edge") for link in each.memory.get(column, {}).values()}
        dropped = [
            key for key, edge in self._edges.by_key.items() if key not in wanted and str(edge.pk) in made
        ]
        self._edges.remove_unless_edited(dropped)
        for each, column, named in found:
            earlier = each.memory.get(column, {})
            each.memory[column] = {
                name: self._relate(each, column, name, pk, earlier.get(name, {}))
                for name, pk in named.items()
            }
        for each in self._listed:
            self._take_wedding(each)
        return self._edges

    def _relate(
        self, each: Listed, column: str, name: str, other: uuid.UUID | None, earlier: dict[str, Any]
    ) -> dict[str, Any]:
        """Returns what to remember."""
        if not other:
            return earlier
        key, link = each.edge_key(column, other), earlier | {"person": str(other)}
        if key in self._edges.by_key:
            return link
        if earlier:
            objection = _("Die Beziehung zu „%(name)s“ wurde im Archiv entfernt und bleibt entfernt.")
        elif other == each.person_id or (column != "spouse" and self._edges.descends(other, each.person_id)):
            objection = _("Die Beziehung zu „%(name)s“ führt im Kreis und wird nicht eingetragen.")
        elif self._kin.has_parent(each, column):
            objection = other_parent()
        else:
            return link | {"edge": str(self._edges.create(key).pk)}
        person = self._directory.persons.get(other)
        self._report.warn(each.entry.row.where, objection % {"name": person.display_name if person else name})
        return earlier

    def _take_wedding(self, each: Listed) -> None:
        """It is kept in the notes unless there is just one marriage that it can belong to."""
        row, spouses = each.entry.row, list(each.memory.get("spouse", {}).values())
        spouse = uuid.UUID(spouses[0]["person"]) if len(spouses) == 1 and spouses[0] else None
        edge = self._edges.by_key.get(each.edge_key("spouse", spouse)) if spouse else None
        if edge and "wedding" in row.cells:
            spouses[0]["written"] = self._merge_wedding(each.entry, edge, spouses[0].get("written", {}))
        elif row["wedding"]:
            row.keep("Heirat", row["wedding"])

    def _merge_wedding(self, entry: Entry, edge: Relationship, written: dict[str, str]) -> dict[str, str]:
        if edge.since.known and entry.wedding.wording:
            return written
        merge = merge_imported(edge, {"since": entry.wedding}, written)
        if certainly_after(edge.since, edge.until):
            undo_merge(edge, merge, "since")
            merge.differences.append(_("Die Heirat läge nach dem Ende der Ehe und wird nicht übernommen."))
        for difference in merge.differences:
            self._report.warn(entry.row.where, difference)
        if merge.replaced and not edge._state.adding:
            self._edges.changed.append(edge)
        return merge.written
