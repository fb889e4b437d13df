"""The person list: who is on it, and one page of it."""

from dataclasses import dataclass

from django.db.models import QuerySet

from familienarchiv.base.dates import year_sort_range
from person.models import Person
from person.queries.persons import REF_COLUMNS, PersonRef
from person.queries.search import search_persons


@dataclass(frozen=True)
class ListedPerson:
    person: PersonRef
    #: Names that a search may have matched, but that the display name does not show.
    birth_name: str
    other_names: str


def filtered_persons(
    *,
    text: str = "",
    initial: str = "",
    family_member: bool | None = None,
    sex: str = "",
    born_from: int | None = None,
    born_until: int | None = None,
) -> QuerySet[Person]:
    persons = search_persons(text)
    if initial:
        persons = persons.filter(sort_name__startswith=initial.lower())
    if family_member is not None:
        persons = persons.filter(family_member=family_member)
    if sex:
        persons = persons.filter(sex=sex)
    if born_from or born_until:
        persons = persons.filter(birth_date_sort__range=year_sort_range(born_from or 1, born_until or 9999))
    return persons


def listed(page: QuerySet[Person]) -> list[ListedPerson]:
    # Skipping to a late page is cheap only while no column but the index's is read.
    ids = list(page.values_list("pk", flat=True))
    found = Person.objects.filter(pk__in=ids).values_list(
        *REF_COLUMNS, "last_name", "birth_name", "other_names"
    )
    entries = {}
    for *columns, last_name, birth_name, other_names in found:
        person = PersonRef.from_row(columns)
        others = ", ".join(name for name in other_names.splitlines() if name not in person.display_name)
        entries[person.id] = ListedPerson(person, "" if last_name in ("", birth_name) else birth_name, others)
    return [entries[pk] for pk in ids if pk in entries]
