"""The relationships that the columns for father, mother and spouse stand for."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from familienarchiv.account.models import Change
from familienarchiv.base.dates import certainly_after
from familienarchiv.base.tables.preview import SheetReport
from person.models import ParentKind, Relationship, RelationType, Sex
from person.queries.persons import PersonRef
from person.services.imported import merge_imported, undo_merge
from person.sheets.entries import Entry
from person.sheets.linking import Linker, alive
from person.sheets.names import Name, read_name, read_names
from person.sheets.roles import is_role, names_nobody

_SEX_OF = {"father": Sex.MALE, "mother": Sex.FEMALE, "spouse": Sex.UNKNOWN}
_YOUNGEST_PARENT = 12
_WIDEST_GAP = {"father": 90, "mother": 60, "spouse": 70}
Key = tuple[str, uuid.UUID, uuid.UUID]


class Listed(NamedTuple):
    entry: Entry
    person_id: uuid.UUID
    #: Kept between imports. By column and name: the person, the edge if this import made it, its wedding.
    memory: dict[str, dict[str, dict[str, Any]]]


class Relatives:
    """An edge that an import made follows the list until somebody edits or removes it."""

    def __init__(self, listed: Sequence[Listed], linker: Linker, report: SheetReport) -> None:
        self._listed, self._linker, self._report = listed, linker, report
        numbers = defaultdict(list)
        for each in listed:
            numbers[each.entry.row["number"]].append(each.person_id)
        self._numbered = {number: ids[0] for number, ids in numbers.items() if number and len(ids) == 1}
        edges = Relationship.objects.filter(relation_type__in=["PARENT_OF", "SPOUSE_OF"])
        self._edges = {
            _key(edge.relation_type, edge.person_id, edge.related_person_id): edge for edge in edges
        }
        self._parents: defaultdict[uuid.UUID, set[uuid.UUID]] = defaultdict(set)
        for kind, parent, child in self._edges:
            if kind == RelationType.PARENT_OF:
                self._parents[child].add(parent)
        self.created: list[Relationship] = []
        self.changed: list[Relationship] = []
        self.removed: list[Relationship] = []

    def plan(self) -> None:
        found = [
            (each, column, dict(self._find(each, column)))
            for each in self._listed
            for column in _SEX_OF
            if column in each.entry.row.cells
        ]
        wanted = {_edge_key(column, each, pk) for each, column, named in found for pk in named.values() if pk}
        made = {
            link.get("edge")
            for each, column, _named in found
            for link in each.memory.get(column, {}).values()
        }
        self._remove([key for key, edge in self._edges.items() if key not in wanted and str(edge.pk) in made])
        for each, column, named in found:
            earlier = each.memory.get(column, {})
            each.memory[column] = {
                name: self._relate(each, column, name, pk, earlier.get(name, {}), alone=len(named) == 1)
                for name, pk in named.items()
            }
        for each in self._listed:
            spouses = each.memory.get("spouse", {})
            if each.entry.row["wedding"] and not (len(spouses) == 1 and all(spouses.values())):
                each.entry.row.keep(_("Heirat"), each.entry.row["wedding"])

    def _find(self, each: Listed, column: str) -> Iterator[tuple[str, uuid.UUID | None]]:
        row, directory = each.entry.row, self._linker.directory
        label = {"father": _("Vater"), "mother": _("Mutter"), "spouse": _("Verheiratet mit")}[column]
        if row[column] in self._numbered:
            names: Sequence[Name] = [Name(row[column])]
        else:
            names = read_names(row[column]) if column == "spouse" else [read_name(row.line(column))]
        for name in names:
            if names_nobody(name.text):
                continue
            # A number may have moved on to another row since.
            if person_id := self._numbered.get(name.text):
                yield f"{name.text} {person_id}", person_id
            elif known := each.memory.get(column, {}).get(name.text, {}).get("person"):
                yield name.text, directory.current(known)
            elif person_id := self._resolve(each, column, name):
                yield name.text, person_id
            else:
                row.keep(label, name.text)
                yield name.text, None

    def _resolve(self, each: Listed, column: str, name: Name) -> uuid.UUID | None:
        directory, own = self._linker.directory, each.entry.name
        if (
            len(name.text) + len(name.birth_name) > 255
            or is_role(name.text)
            or not any(map(str.isalpha, name.text))
        ):
            message = _(
                "„%(name)s“ ist weder ein Name noch eine Nummer aus der Liste und steht in den Notizen."
            )
            self._report.warn(each.entry.row.where, message % {"name": name.text[:60]})
            return None
        fits = partial(_fits, directory.persons[each.person_id], column)
        family = ""
        if not (name.last_name or name.birth_name):
            # A bare "Karl" is a Karl of this family, not the one of every other row.
            family = own.last_name if column == "spouse" else own.birth_name or own.last_name
            if any(map(fits, directory.named(replace(name, last_name=family)))):
                name = replace(name, last_name=family)
        row = each.entry.row
        return self._linker.link(name, row, fits, sex=_SEX_OF[column], family=family, but=each.person_id)

    def _relate(
        self,
        each: Listed,
        column: str,
        name: str,
        other: uuid.UUID | None,
        earlier: dict[str, Any],
        *,
        alone: bool,
    ) -> dict[str, Any]:
        """Returns what to remember."""
        if not other:
            return earlier
        key, where = _edge_key(column, each, other), each.entry.row.where
        link = earlier | {"person": str(other)}
        if key not in self._edges:
            removed = _("Die Beziehung zu „%(name)s“ wurde im Archiv entfernt und wird nicht neu angelegt.")
            if objection := (removed if earlier else self._objection(each.person_id, column, other)):
                person = self._linker.directory.persons.get(other)
                self._report.warn(where, objection % {"name": person.display_name if person else name})
                return earlier
            kind, first, second = key
            edge = self._edges[key] = Relationship(
                relation_type=kind, person_id=first, related_person_id=second
            )
            self.created.append(edge)
            link["edge"] = str(edge.pk)
            if kind == RelationType.PARENT_OF:
                self._parents[second].add(first)
        if column == "spouse" and alone and "wedding" in each.entry.row.cells:
            link["written"] = self._take_wedding(each.entry, self._edges[key], link.get("written", {}))
        return link

    def _take_wedding(self, entry: Entry, edge: Relationship, written: dict[str, str]) -> dict[str, str]:
        if edge.since.known and (entry.wedding.wording or (not entry.row["wedding"] and not written)):
            return written
        merge = merge_imported(edge, {"since": entry.wedding}, written)
        if certainly_after(edge.since, edge.until):
            undo_merge(edge, merge, "since")
            merge.differences.append(_("Die Heirat läge nach dem Ende der Ehe und wird nicht übernommen."))
        for difference in merge.differences:
            self._report.warn(entry.row.where, difference)
        if merge.replaced and not edge._state.adding:
            self.changed.append(edge)
        return merge.written

    def _objection(self, own: uuid.UUID, column: str, other: uuid.UUID) -> str:
        if own == other:
            return _("„%(name)s“ kann keine Beziehung zu sich selbst haben.")
        if column == "spouse":
            return ""
        if self._descends(other, own):
            return _("„%(name)s“ würde von sich selbst abstammen. Die Beziehung wird nicht angelegt.")
        persons = self._linker.directory.persons
        for parent in self._parents[own]:
            edge = self._edges[RelationType.PARENT_OF, parent, own]
            if (
                not edge._state.adding
                and edge.parent_kind == ParentKind.BIRTH
                and persons[parent].sex == _SEX_OF[column]
            ):
                return _("Im Archiv steht ein anderer Elternteil als „%(name)s“. Dabei bleibt es.")
        return ""

    def _descends(self, person: uuid.UUID, ancestor: uuid.UUID) -> bool:
        seen, generation = set(), {person}
        while generation and ancestor not in generation:
            seen |= generation
            generation = {parent for each in generation for parent in self._parents[each]} - seen
        return bool(generation)

    def _remove(self, keys: list[Key]) -> None:
        changes = Change.objects.filter(subject_id__in=[self._edges[key].pk for key in keys])
        edited = set(changes.values_list("subject_id", flat=True))
        for key in keys:
            if self._edges[key].pk not in edited:
                self.removed.append(self._edges.pop(key))
                if key[0] == RelationType.PARENT_OF:
                    self._parents[key[2]].discard(key[1])


def _key(kind: str, first: uuid.UUID, second: uuid.UUID) -> Key:
    return (
        (kind, second, first) if kind == RelationType.SPOUSE_OF and second < first else (kind, first, second)
    )


def _edge_key(column: str, each: Listed, other: uuid.UUID) -> Key:
    return _key(
        RelationType.SPOUSE_OF if column == "spouse" else RelationType.PARENT_OF, other, each.person_id
    )


def _fits(own: PersonRef, column: str, other: PersonRef) -> bool:
    if own.id == other.id or {other.sex, _SEX_OF[column]} == {Sex.MALE, Sex.FEMALE}:
        return False
    if own.birth.latest and other.birth.latest and own.birth.earliest and other.birth.earliest:
        gaps = (own.birth.earliest - other.birth.latest, other.birth.earliest - own.birth.latest)
        if max(gaps).days > _WIDEST_GAP[column] * 365:
            return False
    if column == "spouse":
        return not (certainly_after(own.birth, other.death) or certainly_after(other.birth, own.death))
    return alive(other, own.birth, least_age=_YOUNGEST_PARENT, years_dead=1) and not certainly_after(
        other.birth, own.death
    )
