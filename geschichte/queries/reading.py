"""A Geschichte as one reader sees it."""

import uuid
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString

from document.queries.reading import Passage, age_if_alive, passages
from document.transcript.blocks import Block
from familienarchiv.account.models import User
from familienarchiv.base.dates import UNKNOWN, Age, ArchiveDate
from geschichte.models import Geschichte, ReadingPlace
from geschichte.queries.contents import Contents, Letter, Station
from geschichte.queries.texts import as_html
from geschichte.years import Mark
from person.queries.kinship import kinship_to_viewer
from person.queries.persons import PersonRef


@dataclass(frozen=True)
class Who:
    person: PersonRef
    #: "deine Urgroßmutter"
    kinship: str
    age: Age | None


@dataclass(frozen=True)
class Step:
    station: Station
    note: SafeString
    letter: Letter
    transcription: Passage | None
    who: list[Who]
    mark: Mark | None


def steps(contents: Contents, stations: Sequence[Station], user: User, *, heading_level: int) -> list[Step]:
    persons = [contents.persons_in(station.document, station.note) for station in stations]
    kinships = kinship_to_viewer(user, {person.id for group in persons for person in group})
    texts = [contents.letter(station.document).transcription for station in stations]
    shown = dict(zip(filter(None, texts), passages([Block(text) for text in texts], []), strict=True))
    dates = [station.document.date if station.document else UNKNOWN for station in stations]
    years = contents.years
    return [
        Step(
            station,
            as_html(station.note, contents.found, under_heading=heading_level),
            contents.letter(station.document),
            shown.get(text),
            _who(group, kinships, date),
            years.mark(date),
        )
        for station, group, text, date in zip(stations, persons, texts, dates, strict=True)
    ]


def who_is_who(contents: Contents, user: User) -> list[Who]:
    persons = contents.persons()
    return _who(persons, kinship_to_viewer(user, [person.id for person in persons]), UNKNOWN)


def reading_place(user: User, geschichte: Geschichte) -> int | None:
    """The number of the item at which the user stopped."""
    places = ReadingPlace.objects.filter(user=user, geschichte=geschichte)
    return places.values_list("item__position", flat=True).first()


def _who(persons: Iterable[PersonRef], kinships: Mapping[uuid.UUID, str], when: ArchiveDate) -> list[Who]:
    return [Who(person, kinships.get(person.id, ""), age_if_alive(person, when)) for person in persons]
