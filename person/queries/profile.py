"""One person as their page and their card show them."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone

from familienarchiv.base.dates import UNKNOWN, Age, ArchiveDate, Precision, age_at
from familienarchiv.base.text import tidy_place
from person.models import Person
from person.queries.persons import PersonRef

#: Somebody with no death date who would be older than this is not taken to be alive.
_OLDEST_LIVING = 105


@dataclass(frozen=True)
class Profile:
    person: PersonRef
    initials: str
    portrait_url: str
    birth_name: str
    other_names: list[str]
    birth_place: str
    death_place: str
    notes: str
    age_at_death: Age | None
    age_today: Age | None
    dead_without_details: bool = False

    @classmethod
    def of(cls, person: Person) -> "Profile":
        names = (person.first_name, person.last_name or person.birth_name)
        return cls(
            PersonRef.of(person),
            "".join(_initial(name) for name in names) or _initial(person.display_name),
            reverse("person:portrait", args=[person.pk]) if person.portrait else "",
            person.birth_name if person.last_name not in ("", person.birth_name) else "",
            [name for name in person.other_names.splitlines() if name.strip() not in ("", str(person))],
            tidy_place(person.birth_place),
            tidy_place(person.death_place),
            person.notes,
            age_at(person.birth, person.death),
            _age_today(person),
            person.deceased and person.death == UNKNOWN and not person.death_place,
        )


def _initial(name: str) -> str:
    letters = [char for char in name if char.isalpha()]
    return next(filter(str.isupper, letters), "".join(letters[:1]))


def _age_today(person: Person) -> Age | None:
    if person.known_dead or person.death.known:
        return None
    age = age_at(person.birth, ArchiveDate.of(timezone.localdate(), Precision.DAY))
    return age if age and age.years <= _OLDEST_LIVING else None
