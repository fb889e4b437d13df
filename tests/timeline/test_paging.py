"""Paging through any filter, in either direction, yields each entry exactly once."""

import random
from collections import Counter

import pytest

from document.models import Tag
from familienarchiv.base.models.window import Position, Window
from tests.factories import make_document, make_person, relate
from tests.timeline.support import make_event
from timeline.entries import Entry, Kind
from timeline.queries.selection import select
from timeline.queries.stretch import read_stretch
from timeline.queries.strips import OpenMonth

pytestmark = pytest.mark.django_db
# Few dates, so that many entries of every kind share one.
DATES = [
    "1900",
    "1900",
    "1900",
    "vor 1900",
    "3.3.1901",
    "Winter 1901/02",
    "1902–1907",
    "um 1905",
    "nach 1909",
]


def populate(rng):
    tag = Tag.objects.create(name="Feldpost")
    persons = [
        make_person(birth=rng.choice(DATES[:4]), death=rng.choice(DATES[:3] + DATES[4:])) for _ in range(14)
    ]
    for one, other in zip(persons[::2], persons[1::2], strict=True):
        relate(one, "SPOUSE_OF", other, rng.choice(DATES))
    letters = [
        make_document(date=rng.choice(DATES), senders=rng.sample(persons, 2), tags=[tag] * rng.randint(0, 1))
        for _ in range(45)
    ]
    for letter in letters[:8]:
        make_event(date=rng.choice(DATES), persons=rng.sample(persons, 3), documents=[letter])
    return persons, tag


def random_selection(rng, persons, tag):
    return select(
        kinds=rng.sample(list(Kind), rng.choice([0, 0, 1, 3])),
        person_ids=rng.choice([None, None, [person.pk for person in rng.sample(persons, 4)]]),
        tag_id=rng.choice([None, None, None, tag.pk]),
        window=Window(first_year=rng.choice([None, 1901, 1903]), last_year=rng.choice([None, 1906])),
    )


def walk(selection, start, length, *, backwards):
    """Ids of the entries, with those in every month of every strip."""
    while True:
        stretch = read_stretch(selection, start=start, backwards=backwards, length=length)
        for item in (item for band in stretch.bands for item in band.items):
            if isinstance(item, Entry):
                yield item.id
                continue
            for month in (month for month in item.months if month.count):
                opened = OpenMonth(*map(int, month.key.split("-")))
                yield from (
                    e.id
                    for e in read_stretch(selection, start=item.position, opened=opened, length=1).entries
                )
        if not (start := stretch.onward):
            return


@pytest.mark.parametrize("seed", range(3))
def test_every_entry_comes_exactly_once(seed):
    rng = random.Random(seed)
    persons, tag = populate(rng)
    for _ in range(6):
        selection = random_selection(rng, persons, tag)
        everything = selection.read(limit=1000)

        limit = rng.randint(7, 30)
        pages = [selection.read_at(offset=n, limit=limit) for n in range(0, len(everything) + 1, limit)]
        assert [entry.id for entries, _count in pages for entry in entries] == [
            entry.id for entry in everything
        ]
        assert {count for _entries, count in pages} == {len(everything)}

        attached = {str(document.id) for entry in everything for document in entry.documents}
        start, length = Position.before_year(rng.randint(1899, 1908)), rng.randint(3, 12)
        seen = Counter(
            [
                *walk(selection, start, length, backwards=True),
                *walk(selection, start, length, backwards=False),
            ]
        )
        assert seen == Counter(entry.id for entry in everything if entry.id not in attached)
