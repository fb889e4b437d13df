"""Finds the person that a row stands for: by an earlier import, or by name and life dates together."""

import uuid
from collections import Counter
from collections.abc import Sequence

from familienarchiv.base.dates import overlaps
from familienarchiv.base.tables.identity import Remembered, recognise_rows
from familienarchiv.base.tables.preview import NEW_PERSON, NOBODY
from person.models import PersonSource
from person.queries.persons import PersonRef
from person.sheets.entries import Entry
from person.sheets.linking import Linker
from person.sheets.names import Name

#: A person who has a row of their own in a list.
LISTED_IN_SHEET = "sheet"
# A corrected year moves by less than this, and a namesake of another generation by more.
_CORRECTION_YEARS = 10


def earlier_sources(entries: Sequence[Entry], origin: str) -> dict[int, PersonSource]:
    """By position."""
    sources = list(PersonSource.objects.filter(source=LISTED_IN_SHEET).order_by("created_at", "pk"))

    def plausible(row: int, known: int) -> bool:
        ours, theirs = entries[row].name.birth.year, sources[known].values["born"]
        same_number = entries[row].keys()[1] and entries[row].keys()[1] == sources[known].values["keys"][1]
        return bool(same_number) or not (ours and theirs) or abs(ours - theirs) <= _CORRECTION_YEARS

    found = recognise_rows(
        [entry.keys() for entry in entries],
        [Remembered(source.values["origin"], source.values["keys"]) for source in sources],
        origin,
        plausible,
        by_likeness=True,
    )
    return {row: sources[known] for row, known in found.items()}


class Matcher:
    """For rows that no earlier import knows."""

    def __init__(self, entries: Sequence[Entry], linker: Linker, taken: set[uuid.UUID]) -> None:
        self._linker, self._taken = linker, taken
        self._rows_named = Counter(entry.name.key for entry in entries)

    def match(self, entry: Entry) -> uuid.UUID | str:
        """A person's id, `NEW_PERSON`, or `NOBODY` while it is open."""
        name, directory = entry.name, self._linker.directory
        named = directory.named(name) or directory.named(Name(name.first_name, name.birth_name))
        namesakes = [person for person in named if person.id not in self._taken]
        agreeing = [person for person in namesakes if set(_agreement(person, name)) == {True}]
        if not agreeing and self._rows_named[name.key] == len(namesakes) == 1:
            # Of somebody who is only a name from a cell, the name is all there is to go by.
            only = namesakes[0]
            agreeing = namesakes if only.id in directory.only_named and not _agreement(only, name) else []
        similar = [
            person
            for person in directory.similar(name)
            if person.id not in self._taken and any(_agreement(person, name))
        ]
        doubtful = agreeing or [person for person in namesakes if _could_be(person, name)] or similar
        if len(agreeing) == 1:
            answer = str(agreeing[0].id)
        elif doubtful:
            default = NOBODY if agreeing else NEW_PERSON
            answer = self._linker.ask(name.text, doubtful, entry.row, default, own_row=True)
        else:
            return NEW_PERSON
        if answer in (NEW_PERSON, NOBODY):
            return answer
        self._taken.add(uuid.UUID(answer))
        return uuid.UUID(answer)


def _agreement(person: PersonRef, name: Name) -> list[bool]:
    """For each life date that both have."""
    pairs = ((person.birth, name.birth), (person.death, name.death))
    return [overlaps(ours, theirs) for ours, theirs in pairs if ours.known and theirs.known]


def _could_be(person: PersonRef, name: Name) -> bool:
    pairs = ((person.birth.year, name.birth.year), (person.death.year, name.death.year))
    return all(abs(ours - theirs) <= _CORRECTION_YEARS for ours, theirs in pairs if ours and theirs)
