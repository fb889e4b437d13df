"""The relationships of a list. An edge that it made follows the list until somebody edits or removes it."""

import uuid
from collections.abc import Collection, Sequence
from typing import Any

from django.utils.translation import gettext as _

from familienarchiv.base.dates import UNKNOWN, ArchiveDate, certainly_after
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.base.tables.table import Row
from person.models import Relationship
from person.services.imported import merge_imported, undo_merge
from person.sheets.edges import Edges
from person.sheets.kin import SEX_OF, Kin, Listed, other_parent
from person.sheets.linking import Linker


class Relatives:
    def __init__(self, listed: Sequence[Listed], linker: Linker, report: ImportReport) -> None:
        self._listed, self._directory, self._report = listed, linker.directory, report
        self._edges = Edges()
        self._kin = Kin(listed, self._edges, linker, report)

    def plan(self, own_facts: Collection[uuid.UUID] = ()) -> Edges:
        """`own_facts` are those that the list made, and that may go with their couple."""
        found = [
            (each, column, dict(self._kin.named(each, column)))
            for column in SEX_OF
            for each in self._listed
            if column in each.entry.relatives
        ]
        wanted, made = set(), set()
        for each, column, named in found:
            wanted |= {each.edge_key(column, pk) for pk in named.values() if pk}
            made |= {link.get("edge") for link in each.memory.get(column, {}).values()}
        dropped = [
            key for key, edge in self._edges.by_key.items() if key not in wanted and str(edge.pk) in made
        ]
        self._edges.remove_unless_edited(dropped, own_facts)
        for edge in self._edges.removed:
            self._note_difference("", edge, _("Beziehung"), edge.get_relation_type_display(), "")
        for each, column, named in found:
            earlier = each.memory.get(column, {})
            each.memory[column] = {
                name: self._relate(each, column, name, pk, earlier.get(name, {}))
                for name, pk in named.items()
            }
        for each in self._listed:
            self._take_weddings(each)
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
        elif other == each.person_id or (column != "spouse" and self._edges.descends(key[1], key[2])):
            objection = _("Die Beziehung zu „%(name)s“ führt im Kreis und wird nicht eingetragen.")
        elif self._kin.has_parent(each, column):
            objection = other_parent()
        elif column == "children" and self._kin.has_other_parents(other, each.person_id):
            objection = _("„%(name)s“ hat schon andere Eltern. Dabei bleibt es.")
        else:
            return link | {"edge": str(self._edges.create(key).pk)}
        person = self._directory.persons.get(other)
        self._report.warn(each.entry.row.where, objection % {"name": person.display_name if person else name})
        return earlier

    def _take_weddings(self, each: Listed) -> None:
        """The column's is kept in the notes unless there is just one marriage that it can belong to."""
        entry, row = each.entry, each.entry.row
        # There is one link for each name, in the same order.
        links = list(each.memory.get("spouse", {}).values())
        names = entry.relatives.get("spouse", ())
        beside_names = (
            [name.wedding for name in names] if len(names) == len(links) else [UNKNOWN] * len(links)
        )
        is_taken = False
        for link, beside_name in zip(links, beside_names, strict=True):
            edge = (
                self._edges.by_key.get(each.edge_key("spouse", uuid.UUID(link["person"]))) if link else None
            )
            from_column = (
                len(links) == 1 and "wedding" in row.cells and (row["wedding"] or not beside_name.known)
            )
            if edge and (from_column or beside_name.known):
                date = entry.wedding if from_column else beside_name
                link["written"] = self._merge_wedding(row, date, edge, link.get("written", {}))
                is_taken = is_taken or bool(from_column)
        note = f"Heirat: {row['wedding']}"
        if row["wedding"] and not is_taken and note not in row.notes:
            row.notes.append(note)

    def _merge_wedding(
        self, row: Row, wedding: ArchiveDate, edge: Relationship, written: dict[str, str]
    ) -> dict[str, str]:
        if edge.since.known and wedding.wording:
            return written
        merge = merge_imported(edge, {"since": wedding}, written)
        if certainly_after(edge.since, edge.until):
            undo_merge(edge, merge, "since")
            merge.differences.append(_("Die Heirat läge nach dem Ende der Ehe und wird nicht übernommen."))
        for difference in merge.differences:
            self._report.warn(row.where, difference)
        if merge.replaced and not edge._state.adding:
            self._edges.changed.append(edge)
            self._note_difference(row.where, edge, _("Heirat"), merge.replaced["since"].label, wedding.label)
        return merge.written

    def _note_difference(self, where: str, edge: Relationship, label: str, old: str, new: str) -> None:
        if isinstance(self._report, SheetReport):
            ends = (
                self._directory.persons[pk].display_name for pk in (edge.person_id, edge.related_person_id)
            )
            self._report.note_difference(where, " – ".join(ends), label, old, new)
