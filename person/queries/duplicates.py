"""Who may have been entered twice: the names sound alike, and neither sex nor years speak against it."""

import uuid
from collections.abc import Iterator
from functools import reduce
from operator import or_

from django.db.models import Q

from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.text import match_words
from person.models import DistinctPersons, Person, Sex
from person.names import UNKNOWN_NAME, is_unknown, sound
from person.queries.graph import rows
from person.queries.persons import PersonRef, person_refs
from person.queries.search import BY_NAME
from person.surnames import split_surname

#: Sources often disagree by a year or two.
_YEARS_APART = 2
_SHOWN, _EXAMINED = 5, 200

# Across the whole archive only the same first and last names count. Two who are linked are two.
_PAIRS = f"""
    WITH named AS (
        SELECT id, sort_name, sex, created_at,
            extract(year FROM coalesce(birth_date, baptism_date))::int AS born,
            extract(year FROM coalesce(death_date, burial_date))::int AS died,
            CASE WHEN first_name !~* %(unknown)s THEN sound_text END AS sounds
        FROM person_person WHERE last_name !~* %(unknown)s OR birth_name !~* %(unknown)s
    )
    SELECT one.id, other.id FROM named one JOIN named other
        ON one.sounds = other.sounds AND (one.created_at, one.id) < (other.created_at, other.id)
    WHERE (one.sex = other.sex OR 'U' IN (one.sex, other.sex))
        AND coalesce(abs(one.born - other.born), 0) <= {_YEARS_APART}
        AND coalesce(abs(one.died - other.died), 0) <= {_YEARS_APART}
        AND coalesce(one.born <= other.died, true) AND coalesce(other.born <= one.died, true)
        AND NOT EXISTS (SELECT FROM person_relationship
            WHERE person_id = one.id AND related_person_id = other.id)
        AND NOT EXISTS (SELECT FROM person_relationship
            WHERE person_id = other.id AND related_person_id = one.id)
        AND NOT EXISTS (SELECT FROM person_distinctpersons
            WHERE least(person_id, other_id) = least(one.id, other.id)
                AND greatest(person_id, other_id) = greatest(one.id, other.id))
    ORDER BY num_nonnulls(one.born - other.born, one.died - other.died) DESC, one.sort_name, one.id, other.id
"""


def likely_duplicates(person: Person) -> list[PersonRef]:
    """The closest first. The person need not be saved yet."""
    if person.first_name and is_unknown(person.first_name):
        return []
    surnames = [name for name in (person.last_name, person.birth_name) if not is_unknown(name)]
    first = _sounds(person.first_name)
    last = [word for name in surnames for word in _sounds(split_surname(name).main)[-1:]]
    called = [name for name in person.other_names.splitlines() if not is_unknown(name)]
    if first and last:
        alike = _has_any(first) & _has_any(last)
    elif words := _sounds(" ".join((person.first_name, *surnames, *called))):
        # "Anna" alone is like another "Anna" alone, or like a nickname, and not like every Anna.
        alike = Q(sound_text=f" {' '.join(words)} ")
        if len(words) > 1:
            alike |= Q(sound_text__contains=f" {' '.join(words)} ")
    else:
        return []
    others = Person.objects.filter(alike, *_not_contradicting(person)).exclude(pk=person.pk)
    for own_end, far_end in (("person", "other"), ("other", "person")):
        others = others.exclude(pk__in=DistinctPersons.objects.filter(**{own_end: person.pk}).values(far_end))
    own = set(_sounds(f"{person.first_name} {person.last_name} {person.birth_name}"))
    ranked = sorted(
        others.order_by(*BY_NAME)[:_EXAMINED],
        key=lambda other: (
            not (person.birth.known and other.birth.known),
            len(own ^ set(other.sound_text.split())),
        ),
    )
    return [PersonRef.of(other) for other in ranked[:_SHOWN]]


def duplicate_pairs(offset: int, limit: int) -> list[tuple[PersonRef, PersonRef]]:
    """Across the archive, the best founded first; in each pair the older entry first."""
    pairs: list[tuple[uuid.UUID, uuid.UUID]] = rows(
        f"{_PAIRS} OFFSET %(offset)s LIMIT %(limit)s",
        {"offset": offset, "limit": limit, "unknown": UNKNOWN_NAME},
    )
    return _as_refs(pairs)


def pairs_kept_apart() -> list[tuple[PersonRef, PersonRef]]:
    """The latest first."""
    return _as_refs(list(DistinctPersons.objects.order_by("-created_at").values_list("person", "other")))


def _as_refs(pairs: list[tuple[uuid.UUID, uuid.UUID]]) -> list[tuple[PersonRef, PersonRef]]:
    refs = person_refs(pk for pair in pairs for pk in pair)
    return [(refs[one], refs[other]) for one, other in pairs if one in refs and other in refs]


def _sounds(name: str) -> list[str]:
    return [sound(word) for word in match_words(name)][:8]


def _has_any(sounds: list[str]) -> Q:
    return reduce(or_, (Q(sound_text__contains=f" {word} ") for word in sounds))


def _not_contradicting(person: Person) -> Iterator[Q]:
    if person.sex != Sex.UNKNOWN:
        yield Q(sex__in=(person.sex, Sex.UNKNOWN))
    life = PersonRef.of(person).lifespan
    for column in ("birth_date", "baptism_date"):
        # A baptism counts only where it stands in for the birth.
        beside_birth = Q(birth_date__isnull=False) if column == "baptism_date" else Q()
        limits = (
            *_not_before(column, life.start),
            *_not_after(column, life.start),
            *_not_after(column, life.end),
        )
        yield from (limit | beside_birth for limit in limits)
    for column in ("death_date", "burial_date"):
        beside_death = Q(death_date__isnull=False) if column == "burial_date" else Q()
        limits = (
            *_not_before(column, life.end),
            *_not_after(column, life.end),
            *_not_before(column, life.start),
        )
        yield from (limit | beside_death for limit in limits)


def _not_before(column: str, date: ArchiveDate) -> Iterator[Q]:
    if date.earliest and (year := date.earliest.year - _YEARS_APART) > 1:
        yield ~Q((f"{column}_latest__year__lt", year), (f"{column}_latest__isnull", False))


def _not_after(column: str, date: ArchiveDate) -> Iterator[Q]:
    if date.latest and (year := date.latest.year + _YEARS_APART) < 9999:
        yield ~Q((f"{column}_earliest__year__gt", year), (f"{column}_earliest__isnull", False))
