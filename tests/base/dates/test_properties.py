"""Seeded properties, over built values and over whatever the reader makes of jumbled date words."""

import random
from contextlib import suppress
from datetime import date
from functools import cache
from itertools import pairwise

import pytest

from familienarchiv.base.dates import (
    ArchiveDate,
    Precision,
    age_at,
    certainly_after,
    overlaps,
    read_date,
    read_gedcom_date,
    sort_key_year,
    to_gedcom,
    year_sort_range,
)
from familienarchiv.base.dates.feasts import FEASTS
from familienarchiv.base.dates.meaning import DISTANCES, DOUBTS, Meaning, Relation
from familienarchiv.base.dates.period import HEDGES, PARTS, SEASONS, Period
from familienarchiv.base.errors import DomainError

SEED, COUNT = 1914, 1500
DATE_WORDS = (
    "3.|14.|31.|5|12|0|1901|1902|1914/15|1731/32|742|9999|0001|Mai|März|Dez.|III|Xbr.|Sommer|Winter|"
    "Ostern|Advent|Anfang|Ende|2. Hälfte|1920er|19. Jh.|um|vor|nach|ab|bis|zwischen|und|oder|-|/|,|?|(|)|"
    "[|]|kurz|wohl|recte|Wien|Montag|a. St.|Brumaire|VIII|Adar|n. Chr.|oder später|Jahreswende|"
    "3. Mai 1901|4.6.1902|\0|²|٣|„|“"
)
JUMBLE = DATE_WORDS.split("|")
YEARLY_FEASTS = list(FEASTS)[:-5]  # not every year has a 23rd Sunday after Trinity
ONE_ENDED = [
    Relation.BEFORE,
    Relation.AFTER,
    Relation.NOT_BEFORE,
    Relation.NOT_AFTER,
    Relation.FROM,
    Relation.UNTIL,
]


def some_day(rng):
    first, last = rng.choice([(1, 9999), (1, 120), (1700, 2030), (1900, 1901), (9999, 9999)])
    day = date.fromordinal(rng.randint(date(first, 1, 1).toordinal(), date(last, 12, 31).toordinal()))
    return rng.choice(
        [day, day, day.replace(day=1), day.replace(month=1, day=1), day.replace(month=12, day=31)]
    )


def some_triple(rng):
    start, end = sorted([max(some_day(rng), date(1, 3, 1)), max(some_day(rng), date(1, 3, 1))])
    precision = rng.choice([each for each in Precision if each is not Precision.UNKNOWN])
    return ArchiveDate.of(
        start, precision, rng.choice([end, end, start, None]) if precision == "RANGE" else None
    )


def some_period(rng, year):
    month, day, part = rng.randint(1, 12), rng.randint(1, 28), rng.choice(list(PARTS))
    return rng.choice(
        [
            Period(year),
            Period(year, month),
            Period(year, month, day),
            Period(year, rng.choice([0, month]), part=part),
            Period(year, name=rng.choice(list(SEASONS)), part=rng.choice(["", "early", "late"])),
            Period(year, name=rng.choice([*YEARLY_FEASTS, "either-winter", "turn-of-year"])),
            Period(year, month, rng.choice([0, day]), calendar="julian"),
        ]
    )


def some_meaning(rng):
    year = rng.choice([rng.randint(2, 9990), rng.randint(1500, 2000)])
    if rng.random() < 0.35:
        relation = rng.choice([Relation.SPAN, Relation.BETWEEN, Relation.INSIDE, Relation.OR, Relation.AND])
        periods = [some_period(rng, year), some_period(rng, year + 3)]
    else:
        relation = rng.choice([Relation.IN, rng.choice(ONE_ENDED)])
        part = rng.choice(["", "mid", "half-2"])
        rare = [
            Period(rng.randint(1, 14), rng.randint(1, 12), rng.randint(0, 30), calendar="french"),
            Period(rng.randint(5400, 5800), rng.randint(1, 13), rng.randint(0, 29), calendar="hebrew"),
            Period(rng.randint(1500, 1752), 2, rng.randint(0, 28), dual=True),
            Period(rng.randint(100, 202) * 10, name="decade", part=part),
            Period(rng.randint(0, 20) * 100 + 1, name="century", part=part),
        ]
        periods = [rng.choice(rare) if rng.random() < 0.3 else some_period(rng, year)]
    hedge = rng.choice(["", "", "", rng.choice(HEDGES)])
    meaning = Meaning(
        relation,
        tuple(period._replace(hedge=hedge) for period in periods),
        doubt=rng.choice(["", "", "", rng.choice(DOUBTS)]),
        note=rng.choice([""] * 6 + ["Poststempel", "oder 1905?; (unleserlich)"]),
        distance=rng.choice(["", *DISTANCES]) if relation in (Relation.BEFORE, Relation.AFTER) else "",
    )
    return ArchiveDate.from_meaning(meaning)


@cache
def values():
    rng = random.Random(SEED)
    found = [make(rng) for make in (some_triple, some_meaning) for _ in range(COUNT)]
    for _ in range(COUNT * 6):
        with suppress(DomainError):  # anything else is a crash
            found.append(
                rng.choice([read_date, read_gedcom_date])(" ".join(rng.choices(JUMBLE, k=rng.randint(1, 6))))
            )
    return [
        *dict.fromkeys(found),
        ArchiveDate.unreadable("14.3.01"),
        ArchiveDate.unreadable("im „Krieg“\nwohl"),
    ]


def reread(read, text):
    try:
        return read(text)
    except DomainError as error:
        return error.message


@pytest.mark.parametrize("language", ["de", "en"])
def test_every_label_reads_back_as_the_same_date(language, speak):
    every = values()
    speak(language)
    assert [(v.label, v.detail, got) for v in every if (got := reread(read_date, v.label)) != v] == []


def test_stored_columns_give_the_same_date():
    for value in values():
        again = ArchiveDate.stored(value.date, value.precision.value, value.end, value.detail)
        assert (again, hash(again)) == (value, hash(value))
        assert not value.known or ArchiveDate.from_meaning(again.meaning) == value


def test_every_triple_is_one_that_the_api_accepts_unchanged():
    for value in values():
        again = ArchiveDate.of(value.date, value.precision, value.end)
        assert (again.date, again.precision, again.end) == (value.date, value.precision, value.end)


@pytest.mark.parametrize("version", ["5.5.1", "7"])
def test_gedcom_gives_the_same_date_and_its_value_alone_does_not_contradict_it(version):
    for value in values():
        payload, phrase = to_gedcom(value, version=version)
        assert reread(read_gedcom_date, phrase or payload) == value
        assert not value.known or overlaps(read_gedcom_date(payload), value), (payload, phrase)


def test_order_is_total_and_never_against_the_calendar():
    known = sorted((value for value in values() if value.known), key=lambda value: value.sort_key)
    for value in known:
        low, high = year_sort_range(*[sort_key_year(value.sort_key)] * 2)
        assert low <= value.sort_key <= high < 2**63
        assert value.earliest is None or value.latest is None or value.earliest <= value.latest
    rng = random.Random(SEED)
    pairs = [
        *pairwise(known),
        *(sorted(rng.sample(known, 2), key=lambda v: v.sort_key) for _ in range(COUNT)),
    ]
    # "nach Februar" and "vor März" stand on the two sides of the same midnight.
    wrong = [
        (a, b) for a, b in pairs if certainly_after(a, b) and (b.earliest or (a.earliest - b.latest).days > 1)
    ]
    assert [(a.label, b.label) for a, b in wrong] == []


def test_an_age_is_certain_only_if_every_possible_day_gives_it():
    rng = random.Random(SEED)
    closed = [value for value in values() if value.earliest and value.latest]
    for birth, when in (rng.sample(closed, 2) for _ in range(COUNT)):
        age = age_at(birth, when)
        open_years = sum((date.latest - date.earliest).days for date in (birth, when)) / 365
        if certainly_after(birth, when):
            assert age is None
        elif open_years < 12:
            assert age is not None
        if age and age.certain and age.years:
            for born, day in ((birth.earliest, when.latest), (birth.latest, when.earliest)):
                assert age.years == day.year - born.year - ((day.month, day.day) < (born.month, born.day))
