"""The facts of a list. One that it made follows the list until somebody edits or deletes it.

A row's `PersonSource.values["sheet_facts"]` holds a `Memory` of each fact that the row told of.
"""

import uuid
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from typing import Any, TypedDict

from django.db.models import Q
from django.utils.translation import gettext as _

from familienarchiv.account.models import Change
from familienarchiv.base.bulk import analyze, copy_records
from familienarchiv.base.dates import Precision, overlaps
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.base.tables.table import Row
from familienarchiv.base.text import fold
from familienarchiv.base.visibility import Visibility
from person import fact_types
from person.models import Citation, Fact, Person, Relationship
from person.services.facts import check_fact
from person.services.imported import as_written, field_label, merge_imported, value_text
from person.services.stand_ins import refresh_stand_ins
from person.sheets.entry import SaidFact
from person.sheets.fact_columns import ONCE

Owner = Person | Relationship


class Memory(TypedDict):
    id: str
    type: str
    #: The relationship, for a couple's fact.
    couple: str
    #: The columns that told of it, and what they said the last time.
    fields: list[str]
    said: dict[str, str]
    #: For `merge_imported`.
    written: dict[str, str]
    #: Whether the row made it, and did not find it there.
    made: bool


def is_of_couple(fact: SaidFact) -> bool:
    return fact.type not in fact_types.OF_PERSONS


def in_short(type: str, values: dict[str, Any]) -> str:
    """Such as "Beruf: Lehrer, 1905, Kiel"."""
    about, label = _about(values), fact_types.label_of(type)
    return f"{label}: {about}" if about else label


class Facts:
    """Plans in memory, like the rest of the import."""

    def __init__(
        self,
        person_ids: Collection[uuid.UUID],
        memories: list[Memory],
        report: SheetReport,
        *,
        for_update: bool,
    ) -> None:
        self._report = report
        self._made = {uuid.UUID(memory["id"]) for memory in memories if memory["made"]}
        self._told_by_other_rows = {memory["id"] for memory in memories if not memory["made"]}
        self._of: defaultdict[uuid.UUID | None, list[Fact]] = defaultdict(list)
        self._created: list[Fact] = []
        self._changed: dict[uuid.UUID, Fact] = {}
        self._removed: list[Fact] = []
        #: Stored persons whose baptism or burial is touched.
        self._stale: set[uuid.UUID] = set()
        facts = Fact.objects.filter(Q(person__in=person_ids) | Q(type="ENGA"))
        for fact in (facts.select_for_update() if for_update else facts).order_by("position", "pk"):
            self._of[fact.person_id or fact.relationship_id].append(fact)
        edited = Change.objects.filter(subject_type=Fact._meta.label_lower).values_list(
            "subject_id", flat=True
        )
        self._worked_with = {*edited, *Citation.objects.exclude(fact=None).values_list("fact", flat=True)}

    def take(
        self,
        owner: Owner,
        name: str,
        row: Row,
        said: list[SaidFact],
        memories: list[Memory],
        visibility: str = Visibility.FAMILY,
    ) -> list[Memory]:
        """Brings what a row says of one owner into the plan, and returns what to remember."""
        stored = {str(fact.pk): fact for fact in self._of[owner.pk]}
        known = _recognise(said, memories, row)
        kept: list[Memory] = []
        taken = {memory["id"] for memory in memories}
        for index, fact in enumerate(said):
            if memory := known.get(index):
                self._follow(owner, name, row, fact, memory, stored.get(memory["id"]))
            elif any(_says(memory, fact) for memory in kept):
                continue
            elif same := self._same(owner, fact, taken):
                memory = _memory(same, made=False)
                self._follow(owner, name, row, fact, memory, same)
            else:
                memory = _memory(self._create(owner, name, row, fact, visibility), made=True)
                memory["written"] = as_written(fact.values)
            memory["fields"], memory["said"] = fact.fields, as_written(fact.values)
            taken.add(memory["id"])
            kept.append(memory)
        for memory in memories:
            if memory in kept:
                continue
            if not _has_columns(row, memory):
                kept.append(memory)
            elif memory["made"] and memory["id"] in stored and memory["id"] not in self._told_by_other_rows:
                self._remove(owner, name, row, stored[memory["id"]])
        return kept

    def _same(self, owner: Owner, said: SaidFact, taken: set[str]) -> Fact | None:
        """One that a tree, another list or a curator has entered."""
        types = fact_types.BAPTISMS if said.type in fact_types.BAPTISMS else (said.type,)
        others = [fact for fact in self._of[owner.pk] if fact.type in types]
        free = [fact for fact in others if str(fact.pk) not in taken]
        if said.type in ONCE:
            return next((fact for fact in others if _agrees(fact, said)), free[0] if free else None)
        return next((fact for fact in free if _agrees(fact, said)), None)

    def _create(self, owner: Owner, name: str, row: Row, said: SaidFact, visibility: str) -> Fact:
        others = self._of[owner.pk]
        fact = Fact(type=said.type, visibility=visibility, **said.values)
        setattr(fact, "person_id" if isinstance(owner, Person) else "relationship_id", owner.pk)
        fact.position = others[-1].position + 1 if others else 1
        with row.blamed():
            check_fact(fact)
        others.append(fact)
        self._created.append(fact)
        self._report.created["facts"] += 1
        self._note(owner, name, row, fact, fact.label, "", _about(said.values) or _("ja"))
        return fact

    def _follow(
        self, owner: Owner, name: str, row: Row, said: SaidFact, memory: Memory, fact: Fact | None
    ) -> None:
        if fact is None:
            message = _("„%(fact)s“ wurde im Archiv gelöscht und wird nicht neu eingetragen.")
            self._report.warn(row.where, f"{name} – {message % {'fact': in_short(said.type, said.values)}}")
            return
        incoming = dict(said.values)
        # A year never replaces a finer date within it.
        if said.date.precision is Precision.YEAR and fact.date.year == said.date.year:
            del incoming["date"]
        merge = merge_imported(fact, incoming, memory["written"])
        memory["written"] = merge.written
        for difference in merge.differences:
            self._report.warn(row.where, f"{name} – {fact.label}, {difference}")
        if merge.replaced and not fact._state.adding:
            with row.blamed():
                check_fact(fact)
            self._changed[fact.pk] = fact
            for part, old in merge.replaced.items():
                texts = (value_text(fact, part, value) for value in (old, getattr(fact, part)))
                self._note(owner, name, row, fact, f"{fact.label}, {field_label(fact, part)}", *texts)

    def _remove(self, owner: Owner, name: str, row: Row, fact: Fact) -> None:
        if fact.pk in self._worked_with:
            message = _("„%(fact)s“ steht nicht mehr in der Liste, wurde aber bearbeitet und bleibt.")
            self._report.warn(row.where, f"{name} – {message % {'fact': fact}}")
            return
        self._of[owner.pk].remove(fact)
        self._removed.append(fact)
        about = _about({"value": fact.value, "date": fact.date, "place": fact.place})
        self._note(owner, name, row, fact, fact.label, about or _("ja"), "")

    def _note(self, owner: Owner, name: str, row: Row, fact: Fact, label: str, old: str, new: str) -> None:
        if owner._state.adding:
            return
        self._report.note_difference(row.where, name, label, old, new)
        if fact.type in (*fact_types.BAPTISMS, *fact_types.AFTER_DEATH):
            self._stale.add(owner.pk)

    def of(self, owner: Owner) -> list[Fact]:
        return self._of[owner.pk]

    def untouched(self) -> set[uuid.UUID]:
        """The ids of those that are still nobody's but the list's."""
        return self._made - self._worked_with

    def count(self) -> None:
        if changed := len({*self._changed.values(), *self._removed}):
            self._report.updated["facts"] = changed

    def store(self) -> None:
        """After the persons and their relationships."""
        for fact in self._changed.values():
            fact.save()
        Fact.objects.filter(pk__in=[fact.pk for fact in self._removed]).delete()
        for fact in self._created:
            fact.search_vector = fact.words()
        copy_records(Fact, self._created)
        refresh_stand_ins(self._stale)
        if self._created:
            analyze(Fact)


def _memory(fact: Fact, *, made: bool) -> Memory:
    type = "CHR" if fact.type in fact_types.BAPTISMS else fact.type
    couple = str(fact.relationship_id or "")
    return Memory(id=str(fact.pk), type=type, couple=couple, fields=[], said={}, written={}, made=made)


def _recognise(said: list[SaidFact], memories: list[Memory], row: Row) -> dict[int, Memory]:
    """By position: what is said as before, then what is corrected in part, then the only one of its type."""
    found: dict[int, Memory] = {}
    free = list(memories)

    def is_only(memory: Memory, fact: SaidFact) -> bool:
        waiting = [one for index, one in enumerate(said) if index not in found and one.type == fact.type]
        is_alone = len(waiting) == sum(other["type"] == fact.type for other in free) == 1
        return is_alone and (fact.type in ONCE or _has_columns(row, memory))

    tests: tuple[Callable[[Memory, SaidFact], bool], ...] = (_says, _says_in_part, is_only)
    for fits in tests if memories else ():
        for index, fact in enumerate(said):
            fitting: Iterator[Memory] = (one for one in free if one["type"] == fact.type and fits(one, fact))
            if index not in found and (memory := next(fitting, None)):
                found[index] = memory
                free.remove(memory)
    return found


def _says(memory: Memory, fact: SaidFact) -> bool:
    return memory["type"] == fact.type and memory["said"] == as_written(fact.values)


def _says_in_part(memory: Memory, fact: SaidFact) -> bool:
    """The same trade in other years, or another one in the same. A shared town is too little."""
    parts = ("place", "date") if fact.type == "RESI" else ("value", "date")
    now = as_written(fact.values)
    return any(part in now and now[part] == memory["said"].get(part) for part in parts)


def _has_columns(row: Row, memory: Memory) -> bool:
    return all(field in row.cells for field in memory["fields"])


def _agrees(fact: Fact, said: SaidFact) -> bool:
    """Something that both say is the same, and nothing differs."""
    texts = [(getattr(fact, part), said.values.get(part, "")) for part in ("value", "place")]
    answers = [fold(ours) == fold(theirs) for ours, theirs in texts if ours and theirs]
    if fact.date.known and said.date.known:
        answers.append(overlaps(fact.date, said.date))
    return all(answers) and (bool(answers) or not as_written(said.values))


def _about(values: dict[str, Any]) -> str:
    date = values.get("date")
    when = date and (date.wording or (date.label if date.known else ""))
    return ", ".join(filter(None, (values.get("value"), when, values.get("place"))))
