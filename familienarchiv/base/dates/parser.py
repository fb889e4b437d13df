"""From text to meaning: tokens, asides, terms, completion, combination."""

from . import refusals
from .asides import Split, bracket_readings, casts_doubt, without_margins, wording
from .calendars import GREGORIAN
from .combination import combine
from .completion import ShortYears, complete, to_period
from .feasts import feast_days
from .lexicon import Kind
from .meaning import POSSIBLY, PROBABLY, QUESTIONED, Meaning, Relation
from .refusals import ImpossibleDateError, TwoDigitYearError, UnreadableDateError
from .terms import Term, parse_terms
from .tokens import Token, tidy, tokenise


def parse(text: str, short_years: ShortYears) -> Meaning:
    text = tidy(text)
    tokens = tokenise(text)
    if any(token.kind is Kind.BEFORE_CHRIST for token in tokens):
        raise refusals.before_christ()
    errors = []
    try:
        for split in bracket_readings(tokens):
            try:
                return _meaning(without_margins(split, text), text, short_years)
            except ImpossibleDateError:
                if not any(token.kind is Kind.CORRECTION for token in tokens):
                    raise
                errors.append(refusals.not_a_date())
            except UnreadableDateError as error:
                errors.append(error)
        raise next((error for error in errors if isinstance(error, TwoDigitYearError)), errors[0])
    finally:
        # An error holds this frame, and with it every caller's variables, until the collector comes.
        errors.clear()


def _meaning(split: Split, text: str, short_years: ShortYears) -> Meaning:
    terms = complete(parse_terms(split.date), short_years)
    for aside in split.asides:
        if aside[0].kind is Kind.CORRECTION and (corrected := _corrected(terms[-1], aside[1:], short_years)):
            return _doubted(_combined(corrected, text), aside)._replace(note=text)
    meaning = _doubted(_combined(terms, text), split.date)
    if not meaning.doubt and any(map(casts_doubt, split.asides)):
        meaning = meaning._replace(doubt=QUESTIONED)
    remarks = [
        *split.asides,
        *([name] for term in terms for name in term.day_names if not _agrees(name, term)),
    ]
    return meaning._replace(note=meaning.note or "; ".join(wording(remark, text) for remark in remarks))


def _combined(terms: list[Term], text: str) -> Meaning:
    return combine(terms, [to_period(term) for term in terms], text)


def _doubted(meaning: Meaning, tokens: list[Token]) -> Meaning:
    doubts = {token.value for token in tokens if token.kind is Kind.DOUBT}
    return meaning._replace(
        doubt=next((each for each in (POSSIBLY, PROBABLY, QUESTIONED) if each in doubts), "")
    )


def _corrected(written: Term, correction: list[Token], short_years: ShortYears) -> list[Term] | None:
    """An editor's "recte: 12. Mai" replaces what it names and keeps the rest."""
    try:
        terms = parse_terms(correction)
    except UnreadableDateError:
        return None
    last = terms[-1]
    if not last.points:
        return None
    if last.loose is not None and last.year is None:
        last.day, last.month, last.loose = last.loose, last.month or written.month, None
    elif not (last.day or last.part or last.name or last.loose) and last.relation is Relation.IN:
        last.day, last.month = written.day, last.month or written.month
    if last.year is None:
        last.year, last.year_in_full = written.year, True
    return complete(terms, short_years)


def _agrees(name: Token, term: Term) -> bool:
    """Whether a weekday or a feast only repeats the day beside which it stands."""
    day, last = to_period(term).days()
    if day != last:
        return False
    if name.kind is Kind.WEEKDAY:
        return day.weekday() == name.number
    first, last = feast_days(name.value, day.year, GREGORIAN)
    return first <= day <= last
