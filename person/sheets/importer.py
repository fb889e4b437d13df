"""Imports a list of persons. See docs/importing.md."""

import copy
import uuid
from collections import Counter
from typing import IO, NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.bulk import analyze, copy_records
from familienarchiv.base.dates import UNKNOWN
from familienarchiv.base.locks import lock
from familienarchiv.base.models import saving
from familienarchiv.base.report import Progress, no_progress
from familienarchiv.base.tables.identity import origin_of
from familienarchiv.base.tables.preview import NEW_PERSON, SheetReport, open_sheet
from familienarchiv.base.tables.table import TableOptions
from person.models import Person, PersonSource, Relationship, Sex
from person.queries.persons import PersonRef
from person.services.imported import as_written
from person.services.persons import check_person
from person.services.relationships import lock_relationships
from person.sheets.columns import person_columns
from person.sheets.directory import Directory
from person.sheets.entries import NAME_FIELDS, Entry, read_entries
from person.sheets.kin import Listed
from person.sheets.linking import Linker, describe
from person.sheets.matching import LISTED_IN_SHEET, Matcher, earlier_sources
from person.sheets.relatives import Relatives
from person.sheets.updating import update_from_row

_STEPS = 4


@transaction.atomic
def import_persons(
    *,
    actor: User | None,
    file: IO[bytes],
    file_name: str,
    dry_run: bool = False,
    progress: Progress = no_progress,
    options: TableOptions | None = None,
) -> SheetReport:
    options = options or TableOptions()
    report = SheetReport(Counter(persons=0, relationships=0), Counter(persons=0, relationships=0))
    table = open_sheet(file, person_columns(), NAME_FIELDS, options, report)
    entries = read_entries(table, options, report)
    if not dry_run:
        lock("sheets")
        lock_relationships()
    progress(1, _STEPS)
    plan = _Plan(origin_of(file_name), options, report)
    plan.match(entries, for_update=not dry_run)
    progress(2, _STEPS)
    plan.relate()
    progress(3, _STEPS)
    report.sort_warnings(table)
    if not dry_run:
        with saving():
            plan.store()
        history.record_import(actor, file_name, report)
    return report


class _Match(NamedTuple):
    entry: Entry
    person: Person
    source: PersonSource


class _Plan:
    """Works out everything in memory, so that a dry run reports exactly what the import would do."""

    def __init__(self, origin: str, options: TableOptions, report: SheetReport) -> None:
        self._origin, self._options, self._report = origin, options, report
        self._linker = Linker(Directory(), options.answers, report)
        self._matches: list[_Match] = []
        self._changed: dict[uuid.UUID, Person] = {}
        self._remembered: dict[uuid.UUID, object] = {}

    def match(self, entries: list[Entry], *, for_update: bool) -> None:
        sources = earlier_sources(entries, self._origin)
        ids = {index: source.person_id for index, source in sources.items() if source.person_id}
        matcher = Matcher(entries, self._linker, set(ids.values()))
        new = set()
        for index, entry in enumerate(entries):
            if index in ids or (index in sources and not self._report.revives(entry.row, self._options)):
                continue
            answer = matcher.match(entry)
            if isinstance(answer, uuid.UUID):
                ids[index] = answer
            elif answer == NEW_PERSON:
                new.add(index)
        persons = (Person.objects.select_for_update() if for_update else Person.objects).in_bulk(ids.values())
        for index, entry in enumerate(entries):
            person = Person(family_member=True) if index in new else persons.get(ids.get(index))
            if person:
                self._add(entry, person, sources.get(index))

    def _add(self, entry: Entry, person: Person, source: PersonSource | None) -> None:
        source = source or PersonSource(source=LISTED_IN_SHEET, key=str(uuid.uuid4()))
        self._remembered[source.pk] = (source.person_id, copy.deepcopy(source.values))
        if source.person_id != person.pk:
            source.person_id, source.values = person.pk, {"written": {}, "relatives": {}}
        source.values |= {"origin": self._origin, "keys": entry.keys(), "born": entry.name.birth.year}
        directory = self._linker.directory
        if person._state.adding:
            for field, value in entry.values.items():
                setattr(person, field, value)
            source.values["written"] = as_written(entry.values)
        elif person.pk not in directory.rows:  # Two rows are one person after a merge; the first speaks.
            self._linker.matched(directory.persons[person.pk])
            self._update(person, source, entry, entry.values)
            if source._state.adding and person.pk in directory.only_named:
                self._flag_as_family(person)
        person.refresh_name_keys()
        directory.rows.setdefault(person.pk, entry.row.number)
        name = entry.name
        directory.add(
            PersonRef.of(person), name.first_name, name.last_name, name.birth_name, person.other_names
        )
        self._matches.append(_Match(entry, person, source))

    def _update(self, person: Person, source: PersonSource, entry: Entry, values: dict[str, object]) -> None:
        merge = update_from_row(person, values, source.values["written"])
        source.values["written"] = merge.written
        for difference in merge.differences:
            self._report.warn(entry.row.where, f"{person.display_name} – {difference}")
        if merge.replaced and not person._state.adding:
            self._changed[person.pk] = person

    def _flag_as_family(self, person: Person) -> None:
        if not person.family_member:
            person.family_member = True
            if not person._state.adding:
                self._changed[person.pk] = person

    def relate(self) -> None:
        listed = [
            Listed(entry, person.pk, source.values["relatives"]) for entry, person, source in self._matches
        ]
        if self._options.restore_deleted:
            self._forget_deleted_relatives(listed)
        edges = self._edges = Relatives(listed, self._linker, self._report).plan()
        ends = {pk for edge in edges.created for pk in (edge.person_id, edge.related_person_id)}
        persons = {person.pk: person for _entry, person, _source in self._matches}
        others = Person.objects.filter(pk__in=ends - persons.keys(), family_member=False)
        for person in [*persons.values(), *self._linker.created.values(), *others]:
            if person.pk in ends:
                self._flag_as_family(person)
        for match in self._matches:
            self._finish(*match)
        self._report.created["relationships"] = len(edges.created)
        self._report.updated.update(
            persons=len(self._changed), relationships=len({*edges.changed, *edges.removed})
        )

    def _forget_deleted_relatives(self, listed: list[Listed]) -> None:
        for links in (links for each in listed for links in each.memory.values()):
            for name, link in links.items():
                if not self._linker.directory.current(link.get("person")):
                    links[name] = {}

    def _finish(self, entry: Entry, person: Person, source: PersonSource) -> None:
        """The notes come last, since relatives who stay open are kept there."""
        row, report = entry.row, self._report
        speaks = self._linker.directory.rows[person.pk] == row.number
        if speaks and ("notes" in row.cells or row.notes or source.values.get("open")):
            self._update(person, source, entry, {"notes": row.all_notes()})
        source.values["open"] = not all(
            link for links in source.values["relatives"].values() for link in links.values()
        )
        with row.blamed():
            check_person(person)
        if person._state.adding:
            report.created["persons"] += 1
            report.preview.new_persons.append(describe(PersonRef.of(person)))
        birth, death = (
            "" if date == UNKNOWN else date.label for date in (entry.name.birth, entry.name.death)
        )
        sex = Sex(entry.values.get("sex", Sex.UNKNOWN)).label
        report.show(
            {
                _("Name"): person.display_name,
                _("Geschlecht"): str(sex),
                _("Geboren"): birth,
                _("Gestorben"): death,
            }
        )

    def store(self) -> None:
        edges = self._edges
        copy_records(Person, (match.person for match in self._matches if match.person._state.adding))
        self._linker.save()
        for record in [*self._changed.values(), *edges.changed]:
            record.save()
        Relationship.objects.filter(pk__in=[edge.pk for edge in edges.removed]).delete()
        copy_records(Relationship, edges.created)
        sources = [match.source for match in self._matches]
        PersonSource.objects.bulk_create(
            [
                source
                for source in sources
                if self._remembered[source.pk] != (source.person_id, source.values)
            ],
            batch_size=1000,
            update_conflicts=True,
            unique_fields=["id"],
            update_fields=["person", "values"],
        )
        if self._report.created.total():
            analyze(Person, Relationship)
