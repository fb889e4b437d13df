"""Writes persons and their edges as INDI and FAM records."""

import uuid
from collections import defaultdict
from collections.abc import Mapping, Sequence

from familienarchiv.base.dates import UNKNOWN, ArchiveDate
from familienarchiv.base.visibility import Visibility
from person.gedcom.households import Household, group_edges
from person.gedcom.names import write_name
from person.gedcom.tags import CONFIDENTIAL_NOTES, DECEASED, DIVORCED, END_OF_MARRIAGE, ROLES, WEDDING_PLACE
from person.gedcom.writer import Writer
from person.models import ParentKind, Person, Relationship, Sex
from person.order import in_birth_order

_PEDIGREES = {"ADOPTION": "adopted", "FOSTER": "foster"}
_HUSBAND_FIRST = {"M": 0, "F": 2}


class RecordWriter:
    def __init__(self, writer: Writer, persons: Sequence[Person], edges: Sequence[Relationship]) -> None:
        self.out = writer
        self.persons = {person.pk: person for person in persons}
        self.numbers = {person.pk: number for number, person in enumerate(persons, 1)}
        self.households, loose = group_edges(edges)
        self.memberships: dict[uuid.UUID, list[tuple[int, Household]]] = defaultdict(list)
        for number, household in enumerate(self.households, 1):
            for member in (*household.partners, *household.children):
                self.memberships[member].append((number, household))
        self.associates: dict[uuid.UUID, list[Relationship]] = defaultdict(list)
        for edge in loose:
            self.associates[edge.related_person_id].append(edge)

    def write(self, pictures: Mapping[uuid.UUID, str]) -> None:
        """`pictures` has the path of each portrait that is packed beside the file."""
        for person in self.persons.values():
            self._person(person, with_picture=person.pk in pictures)
        for number, household in enumerate(self.households, 1):
            self._family(number, household)
        for person_id, path in pictures.items():
            self.out.line(0, f"@O{self.numbers[person_id]}@ OBJE")
            self.out.line(1, "FILE", path)
            self.out.line(2, "FORM", "image/jpeg")

    def _xref(self, person_id: uuid.UUID) -> str:
        return f"@I{self.numbers[person_id]}@"

    def _person(self, person: Person, *, with_picture: bool) -> None:
        out = self.out
        out.line(0, f"{self._xref(person.pk)} INDI")
        if person.restricted:
            self._mark(1)
        self._names(person)
        if person.sex != Sex.OTHER or out.modern:
            out.line(1, "SEX", person.sex)
        else:
            out.line(1, "SEX", "U")
            out.line(1, "_SEX", person.sex)
        self._event(1, "BIRT", person.birth, person.birth_place)
        died = person.deceased or DECEASED in person.notes.splitlines()
        self._event(1, "DEAT", person.death, person.death_place, happened=died)
        for number, household in self.memberships.get(person.pk, ()):
            out.line(1, "FAMC" if person.pk in household.children else "FAMS", f"@F{number}@")
            self._pedigree(household.children.get(person.pk, ""))
        for edge in self.associates.get(person.pk, ()):
            self._association(edge)
        if with_picture:
            out.line(1, "OBJE", f"@O{self.numbers[person.pk]}@")
            out.line(2, "_PORTRAIT", "Y")
        self._notes(person)
        out.line(1, "UID" if out.modern else "_UID", str(person.pk))
        if person.deceased:
            out.line(1, "_DECEASED", "Y")
        if not person.family_member:
            out.line(1, "_NOT_FAMILY", "Y")

    def _mark(self, level: int, tag: str = "RESN") -> None:
        self.out.line(level, tag, "CONFIDENTIAL" if self.out.modern else "confidential")

    def _notes(self, person: Person) -> None:
        if person.notes_visibility == Visibility.FAMILY:
            self.out.text(1, "NOTE", person.notes)
            return
        self.out.line(1, "EVEN", CONFIDENTIAL_NOTES)
        self.out.line(2, "TYPE", CONFIDENTIAL_NOTES)
        self._mark(2)
        self.out.text(2, "NOTE", person.notes)

    def _names(self, person: Person) -> None:
        if person.title or person.first_name or person.last_name or person.birth_name:
            self._name(person.title, person.first_name, person.last_name)
        if person.birth_name:
            self._name("", person.first_name, person.birth_name, "birth")
        for name in filter(str.strip, person.other_names.splitlines()):
            self._name("", name, "", "aka")

    def _name(self, title: str, given: str, surname: str, kind: str = "") -> None:
        out = self.out
        name = write_name(title, given, surname)
        out.text(1, "NAME", name.line)
        out.words(2, "TYPE", kind.upper() if out.modern else kind)
        for tag, piece in name.pieces:
            out.text(2, tag, piece)

    def _event(
        self, level: int, tag: str, date: ArchiveDate, place: str = "", *, happened: bool = False
    ) -> None:
        if date != UNKNOWN or place.strip():
            self.out.line(level, tag)
            self.out.date(level + 1, date)
            self.out.words(level + 1, "PLAC", place)
        elif happened:
            self.out.line(level, tag, "Y")

    def _pedigree(self, kind: str) -> None:
        out = self.out
        if word := _PEDIGREES.get(kind):
            out.line(2, "PEDI", word.upper() if out.modern else word)
        elif kind == ParentKind.STEP and out.modern:
            out.line(2, "PEDI", "OTHER")
            out.line(3, "PHRASE", "Step")

    def _association(self, edge: Relationship) -> None:
        out = self.out
        role, word = ROLES[edge.relation_type]
        out.line(1, "ASSO", self._xref(edge.person_id))
        out.line(2, *(("ROLE", role) if out.modern else ("RELA", word)))
        if out.modern and role == "OTHER":
            out.line(3, "PHRASE", word)
        out.line(2, "_TYPE", edge.relation_type)
        self._event(2, "_FROM", edge.since)
        self._event(2, "_TO", edge.until)
        out.text(2, "NOTE", edge.notes)
        if edge.restricted:
            self._mark(2, "_RESN")

    def _family(self, number: int, household: Household) -> None:
        out = self.out
        out.line(0, f"@F{number}@ FAM")
        if household.restricted:
            self._mark(1)
        partners = sorted(household.partners, key=lambda one: _HUSBAND_FIRST.get(self.persons[one].sex, 1))
        alone_and_female = len(partners) == 1 and self.persons[partners[0]].sex == Sex.FEMALE
        tags = ["WIFE"] if alone_and_female else ["HUSB", "WIFE"][: len(partners)]
        # In the edge's order, which is the order in which the Zeitstrahl names the two.
        for partner in household.partners:
            out.line(1, tags[partners.index(partner)], self._xref(partner))
        for child in (one.pk for one in in_birth_order(self.persons[pk] for pk in household.children)):
            out.line(1, "CHIL", self._xref(child))
            if household.children[child] == ParentKind.STEP and not out.modern:
                for tag in tags:
                    out.line(2, "_FREL" if tag == "HUSB" else "_MREL", "Step")
        if household.marriage:
            self._marriage(household.marriage)
        elif len(partners) == 2:
            out.line(1, "_PARENTS_ONLY", "Y")

    def _marriage(self, edge: Relationship) -> None:
        self.out.line(1, "UID" if self.out.modern else "_UID", str(edge.pk))
        lines = edge.notes.splitlines()
        places = (line.removeprefix(WEDDING_PLACE) for line in lines if line.startswith(WEDDING_PLACE))
        self._event(1, "MARR", edge.since, next(places, ""), happened=True)
        if edge.restricted:
            self._mark(2)
        if DIVORCED in lines:
            self._event(1, "DIV", edge.until, happened=True)
        elif edge.until != UNKNOWN:
            # The archive does not know whether a divorce or a death ended it.
            self.out.line(1, "EVEN", END_OF_MARRIAGE)
            self.out.line(2, "TYPE", END_OF_MARRIAGE)
            self.out.date(2, edge.until)
        self.out.text(1, "NOTE", edge.notes)
