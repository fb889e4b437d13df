"""Whom the cells for father, mother and spouse name."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from familienarchiv.base.dates import certainly_after
from familienarchiv.base.report import ImportReport
from person.models import RelationType, Sex
from person.queries.persons import PersonRef
from person.sheets.edges import Edges, Key, edge_key
from person.sheets.entries import Entry
from person.sheets.linking import Fits, Linker, alive
from person.sheets.names import Name, read_name, read_names
from person.sheets.remarks import LABELS
from person.sheets.roles import is_role, names_nobody

#: Parents come first, since nobody is taken for the spouse of their own child.
SEX_OF = {"father": Sex.MALE, "mother": Sex.FEMALE, "spouse": Sex.UNKNOWN}
_YOUNGEST_PARENT = 12
_WIDEST_GAP_YEARS = {"father": 90, "mother": 60, "spouse": 70}


class Listed(NamedTuple):
    entry: Entry
    person_id: uuid.UUID
    #: Kept between imports. By column and name: the person, the edge if this list made it, its wedding.
    memory: dict[str, dict[str, dict[str, Any]]]

    def edge_key(self, column: str, other: uuid.UUID) -> Key:
        kind = RelationType.SPOUSE_OF if column == "spouse" else RelationType.PARENT_OF
        return edge_key(kind, other, self.person_id)


class Kin:
    def __init__(self, listed: Sequence[Listed], edges: Edges, linker: Linker, report: ImportReport) -> None:
        self._edges, self._linker, self._report = edges, linker, report
        numbers = defaultdict(list)
        for each in listed:
            numbers[each.entry.row["number"]].append(each.person_id)
        self._numbered = {number: ids[0] for number, ids in numbers.items() if number and len(ids) == 1}
        #: What the archive or the list says beyond doubt. A wife's row can settle her husband's.
        self._known = set(edges.by_key)
        for each in listed:
            for name in read_names(each.entry.row["spouse"]):
                if spouse := self._numbered.get(name.text) or linker.find(name, self._fits(each, "spouse")):
                    self._known.add(each.edge_key("spouse", spouse))

    def named(self, each: Listed, column: str) -> Iterator[tuple[str, uuid.UUID | None]]:
        """Each name with its person. A name that stays open goes into the row's notes."""
        row = each.entry.row
        if row[column] in self._numbered:
            names: Sequence[Name] = [Name(row[column])]
        else:
            names = read_names(row[column]) if column == "spouse" else [read_name(row.line(column))]
        for name in names:
            if person_id := self._numbered.get(name.text):
                # With the id, since the number may be another row's next time.
                yield f"{name.text} {person_id}", person_id
            elif known := each.memory.get(column, {}).get(name.text, {}).get("person"):
                yield name.text, self._linker.directory.current(known)
            elif not names_nobody(name.text):
                if person_id := self._resolve(each, column, name):
                    self._known.add(each.edge_key(column, person_id))
                else:
                    row.keep(LABELS[column], name.text)
                yield name.text, person_id

    def has_parent(self, each: Listed, column: str, *, ignoring: Sequence[object] = ()) -> bool:
        """Whether the archive already has a father or mother by birth."""
        persons = self._linker.directory.persons
        return column != "spouse" and any(
            persons[edge.person_id].sex == SEX_OF[column] and str(edge.pk) not in ignoring
            for edge in self._edges.stored_birth_parents(each.person_id)
        )

    def _resolve(self, each: Listed, column: str, name: Name) -> uuid.UUID | None:
        directory, own, row = self._linker.directory, each.entry.name, each.entry.row
        if not name.is_storable or is_role(name.text) or not any(map(str.isalpha, name.text)):
            message = _("„%(name)s“ ist weder ein Name noch eine Nummer der Liste und steht in den Notizen.")
            self._report.warn(row.where, message % {"name": name.text[:60]})
            return None
        fits, family = self._fits(each, column), ""
        if not (name.last_name or name.birth_name):
            # A bare "Karl" is a Karl of this family, not the one of every other row.
            family = own.last_name if column == "spouse" else own.birth_name or own.last_name
            if any(map(fits, directory.named(replace(name, last_name=family)))):
                name = replace(name, last_name=family)
        if related := self._linker.find(name, lambda other: each.edge_key(column, other.id) in self._known):
            return related
        made = [link.get("edge") for link in each.memory.get(column, {}).values()]
        if self.has_parent(each, column, ignoring=made):
            self._report.warn(row.where, other_parent() % {"name": name.text})
            return None
        return self._linker.link(name, row, fits, sex=SEX_OF[column], family=family, but=each.person_id)

    def _fits(self, each: Listed, column: str) -> Fits:
        own = self._linker.directory.persons[each.person_id]

        def fits(other: PersonRef) -> bool:
            is_child = (RelationType.PARENT_OF, own.id, other.id) in self._known
            is_parent = (RelationType.PARENT_OF, other.id, own.id) in self._known
            return not (is_child or (is_parent and column == "spouse")) and _could_be(column, own, other)

        return fits


def other_parent() -> str:
    return _("Im Archiv steht ein anderer Elternteil als „%(name)s“. Dabei bleibt es.")


def _could_be(column: str, own: PersonRef, other: PersonRef) -> bool:
    if own.id == other.id or {other.sex, SEX_OF[column]} == {Sex.MALE, Sex.FEMALE}:
        return False
    for later, earlier in (
        (own.birth.earliest, other.birth.latest),
        (other.birth.earliest, own.birth.latest),
    ):
        if later and earlier and later.year - earlier.year > _WIDEST_GAP_YEARS[column]:
            return False
    if certainly_after(other.birth, own.death):
        return False
    if column == "spouse":
        return not certainly_after(own.birth, other.death)
    return alive(other, own.birth, least_age=_YOUNGEST_PARENT, years_dead=1)
