"""Makes one meaning of a date's terms."""

from . import refusals
from .calendars import add_days
from .lexicon import AND, OR, SLASH, TO
from .meaning import OPEN_END, OPEN_START, Meaning, Relation
from .period import Period
from .terms import Term

_LISTS = {OR: Relation.OR, AND: Relation.AND}
_LONGEST_LIST = 6


def combine(terms: list[Term], periods: list[Period], text: str) -> Meaning:
    """Where one meaning cannot say it all, it covers every possibility and keeps `text` as its note."""
    first = terms[0]
    if any(term.distance and term.relation not in (Relation.BEFORE, Relation.AFTER) for term in terms):
        raise refusals.not_a_date()
    if len(terms) == 1:
        if first.relation is Relation.BETWEEN:
            raise refusals.not_a_date()
        return Meaning(first.relation, (periods[0],), distance=first.distance)
    if periods[0].hedge:  # "ca. 1914–1918" is unsure of both ends
        periods = [period._replace(hedge=period.hedge or periods[0].hedge) for period in periods]
    links = {term.link for term in terms[1:]}
    if all(term.relation is Relation.IN for term in terms[1:]):
        if first.relation is Relation.IN or (first.relation is Relation.FROM and links == {TO}):
            return _closed(links, periods, text)
        if first.relation is Relation.BETWEEN:
            return _pair(Relation.BETWEEN, periods, text)
    if first.relation in OPEN_END and terms[-1].relation in OPEN_START and terms[-1].link == AND:
        exact = (first.relation, terms[-1].relation) == (Relation.AFTER, Relation.BEFORE)
        inside = exact and add_days(periods[0].days()[1], 1) < periods[-1].days()[0]
        told = not any(term.distance for term in terms)
        meaning = _pair(Relation.INSIDE if inside else Relation.BETWEEN, periods, text)
        return meaning if told and (inside or not exact) else meaning._replace(note=text)
    return _open(terms, periods, text)


def _closed(links: set[str], periods: list[Period], text: str) -> Meaning:
    if links <= {TO, SLASH}:
        return _pair(Relation.SPAN, periods, text)
    ordered = sorted(dict.fromkeys(periods), key=Period.days)
    if len(ordered) == 1:
        return Meaning(Relation.IN, (ordered[0],))
    if ordered[0].hedge:
        ordered = [period._replace(hedge=period.hedge or ordered[0].hedge) for period in ordered]
    if links <= _LISTS.keys() and len(ordered) <= _LONGEST_LIST:
        return Meaning(Relation.OR if OR in links else Relation.AND, tuple(ordered))
    return Meaning(Relation.BETWEEN, (ordered[0], max(ordered[1:], key=_last_day)), note=text)


def _pair(relation: Relation, periods: list[Period], text: str) -> Meaning:
    start, end = periods[0], periods[-1]
    if start.days()[0] > end.days()[1]:
        raise refusals.ends_before_start()
    if any(not start.days()[0] <= period.days()[0] <= end.days()[1] for period in periods[1:-1]):
        raise refusals.not_a_date()
    return Meaning(relation, (start, end), note=text if len(periods) > 2 else "")


def _open(terms: list[Term], periods: list[Period], text: str) -> Meaning:
    """As in "vor oder am 3. Mai": open on one side, and on the other as far as any term reaches."""
    relations = {term.relation for term in terms} - {Relation.IN}
    if relations <= OPEN_START:
        period = max(periods, key=_last_day)
        strict, inclusive = Relation.BEFORE, Relation.NOT_AFTER
    elif relations <= OPEN_END:
        period = min(periods, key=Period.days)
        strict, inclusive = Relation.AFTER, Relation.NOT_BEFORE
    else:
        raise refusals.not_a_date()
    strictly = all(
        term.relation is strict for term, each in zip(terms, periods, strict=True) if each == period
    )
    said = len(set(periods)) == 1 and not any(term.distance for term in terms)
    return Meaning(strict if strictly else inclusive, (period,), note="" if said else text)


def _last_day(period: Period) -> int:
    return period.days()[1].toordinal()
