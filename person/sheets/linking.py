"""Decides whom a name in a cell means. Life dates decide between namesakes, or else the curator does."""

import uuid
from collections.abc import Callable, Mapping, Sequence

from django.utils.translation import gettext as _

from familienarchiv.base.dates import ArchiveDate, overlaps
from familienarchiv.base.tables.identity import digest
from familienarchiv.base.tables.preview import NEW_PERSON, NOBODY, Question, SheetReport
from familienarchiv.base.tables.table import Row
from person.models import Person, PersonSource, Sex
from person.queries.persons import PersonRef
from person.sheets.directory import NAMED_IN_SHEET, Directory
from person.sheets.names import Name

Fits = Callable[[PersonRef], bool]
LONGEST_LIFE = 110
_MOST_CHOICES = 20


def alive(person: PersonRef, when: ArchiveDate, *, least_age: int = 0, years_dead: int = 0) -> bool:
    """False only if the life dates rule it out."""
    born_from, born_by = _years(person.birth)
    died_from, died_by = _years(person.death)
    first, last = _years(when)
    return last >= max(born_from + least_age, died_from - LONGEST_LIFE) and first <= min(
        died_by + years_dead, born_by + LONGEST_LIFE
    )


def _years(date: ArchiveDate) -> tuple[int, int]:
    return date.earliest.year if date.earliest else -9999, date.latest.year if date.latest else 9999


def describe(person: PersonRef) -> str:
    return f"{person.display_name} ({person.life or _('ohne Lebensdaten')})"


class Linker:
    """Collects the persons that it makes; `save` writes them."""

    def __init__(self, directory: Directory, answers: Mapping[str, str], report: SheetReport) -> None:
        self.directory, self._answers, self._report = directory, answers, report
        self.created: dict[tuple[str, str, ArchiveDate, ArchiveDate], Person] = {}
        self._matched: set[uuid.UUID] = set()

    def link(
        self,
        name: Name,
        row: Row,
        fits: Fits,
        *,
        sex: str = Sex.UNKNOWN,
        family: str = "",
        but: uuid.UUID | None = None,
    ) -> uuid.UUID | None:
        """None while it is open who is meant. New persons of one name are one, unless `family` differs."""
        fitting = self._fitting(name, fits)
        if len(fitting) == 1:
            return self.matched(fitting[0])
        namesakes = [person for person in self.directory.named(name) if person.id != but]
        candidates = fitting or namesakes or list(filter(fits, self.directory.similar(name)))
        answer = NOBODY if fitting else NEW_PERSON
        if candidates:
            answer = self.ask(name.text, candidates, row, answer)
        if answer == NOBODY:
            return None
        if answer == NEW_PERSON:
            return self._create(name, sex, family).pk
        return self.matched(self.directory.persons[uuid.UUID(answer)])

    def find(self, name: Name, fits: Fits) -> uuid.UUID | None:
        """The one person who fits, if there is just one."""
        fitting = self._fitting(name, fits)
        return fitting[0].id if len(fitting) == 1 else None

    def ask(
        self, name: str, candidates: Sequence[PersonRef], row: Row, default: str, *, own_row: bool = False
    ) -> str:
        """The curator's answer, or `default` and a warning. With `own_row` the row is that person's."""
        candidates = candidates[:_MOST_CHOICES]
        # Persons who are only now being made have other ids in each run, so they are chosen by their row.
        ids = {self._choice(person): str(person.id) for person in candidates}
        key = digest(name, str(row.number) if own_row else "", *sorted(ids))
        answers = ids | {NEW_PERSON: NEW_PERSON, NOBODY: NOBODY}
        given = self._answers.get(key, "") if self._answers.get(key) in answers else ""
        questions = self._report.preview.questions
        if key not in questions:
            choices = [(self._choice(person), self._label(person)) for person in candidates]
            choices.append((NEW_PERSON, _("Jemand anderes: neu eintragen")))
            choices.append((NOBODY, _("Zeile auslassen") if own_row else _("Offen lassen")))
            questions[key] = Question(key, name, [], choices, given or default)
        questions[key].rows.append(row.number)
        if not given and (default == NOBODY or len(questions[key].rows) == 1):
            if default == NOBODY:
                message = _("„%(name)s“ passt auf mehrere Personen und bleibt offen: %(persons)s.")
            else:
                message = _("„%(name)s“ wird neu eingetragen. Vielleicht ist aber gemeint: %(persons)s.")
            persons = "; ".join(map(self._label, candidates))
            self._report.warn(row.where, message % {"name": name, "persons": persons})
        return answers[given or default]

    def matched(self, person: PersonRef) -> uuid.UUID:
        if person.id not in self._matched and person.id not in self.directory.rows:
            self._matched.add(person.id)
            self._report.preview.matched_persons.append(describe(person))
        return person.id

    def save(self) -> None:
        Person.objects.bulk_create(self.created.values(), batch_size=1000)
        sources = (
            PersonSource(person=person, source=NAMED_IN_SHEET, key=str(person.pk), values={"name": key[0]})
            for key, person in self.created.items()
        )
        PersonSource.objects.bulk_create(sources, batch_size=1000)

    def _fitting(self, name: Name, fits: Fits) -> list[PersonRef]:
        return [
            person for person in self.directory.named(name) if fits(person) and _has_dates_of(person, name)
        ]

    def _choice(self, person: PersonRef) -> str:
        return f"row-{self.directory.rows[person.id]}" if person.id in self.directory.rows else str(person.id)

    def _label(self, person: PersonRef) -> str:
        if person.id not in self.directory.rows:
            return describe(person)
        return _("%(person)s aus Zeile %(row)d") % {
            "person": describe(person),
            "row": self.directory.rows[person.id],
        }

    def _create(self, name: Name, sex: str, family: str) -> Person:
        key = (name.key, family, name.birth, name.death)
        if key not in self.created:
            person = self.created[key] = Person(
                sex=sex, **{part: getattr(name, part) for part in Name.__match_args__}
            )
            person.refresh_name_keys()
            self._report.created["persons"] += 1
            self._report.preview.new_persons.append(person.display_name)
        return self.created[key]


def _has_dates_of(person: PersonRef, name: Name) -> bool:
    """Years beside a name must be borne out by one of the person's dates, and contradicted by none."""
    pairs = [pair for pair in ((name.birth, person.birth), (name.death, person.death)) if pair[0].known]
    compared = [overlaps(given, stored) for given, stored in pairs if stored.known]
    return not pairs or (bool(compared) and all(compared))
