"""The grammar of a date.

    date  = term, { link, term }
    term  = { qualifier }, point, { qualifier }
    point = [ part ], one of _SHAPES | [ part ], decade | [ part ], ordinal, century

A term may be incomplete, as the "9." in "9./14.9.1841" is; `completion` fills it from its neighbours.
"""

from dataclasses import dataclass, field

from . import refusals
from .calendars import FRENCH
from .feasts import FEASTS
from .lexicon import AND, OR, SLASH, TO, Kind
from .meaning import Relation
from .order import days_first
from .period import CENTURY, DECADE, PARTS
from .tokens import Token

# The kinds of a point's tokens, and what each token then is: day, month, year, name, or "?" for a number
# whose role depends on the neighbours.
_SHAPES = {
    "": "", "Y": "y", "M": "m", "r": "m", "S": "s", "n": "?",
    "nM": "dm", "nr": "dm", "nn": "dm", "Mn": "m?", "rn": "m?", "Sn": "sy", "Mr": "my",
    "MY": "my", "rY": "my", "nY": "?y", "SY": "sy", "YM": "ym", "YS": "ys", "Yn": "y?",
    "nMY": "dmy", "nrY": "dmy", "nnY": "dmy", "MnY": "mdy", "YnM": "ydm", "Ynr": "ydm",
    "YMn": "ymd", "Yrn": "ymd", "nMn": "dmy", "nrn": "dmy", "nnn": "dmy", "Mnn": "mdy", "nMr": "dmy",
}  # fmt: skip
_CORE = frozenset({Kind.NUMBER, Kind.YEAR, Kind.ROMAN, Kind.MONTH, Kind.NAME})
POINT_KINDS = _CORE | {Kind.DECADE, Kind.CENTURY, Kind.PART, Kind.FRACTION, Kind.LAST}
_COUNTS = (Kind.NUMBER, Kind.ROMAN, Kind.LAST)


@dataclass
class Term:
    link: str = ""  # to the term before
    relation: Relation = Relation.IN
    distance: str = ""
    hedge: str = ""
    calendar: str = ""
    part: str = ""
    name: str = ""
    year: int | None = None
    month: int = 0
    day: int = 0
    loose: int | None = None  # a number that may be a day, a month or a year
    dual: bool = False
    year_in_full: bool = False  # four digits, or with its era
    month_named: bool = False
    points: list[Token] = field(default_factory=list)
    day_names: list[Token] = field(default_factory=list)  # weekdays and feasts that should agree with the day


def parse_terms(tokens: list[Token]) -> list[Term]:
    terms, tokens = [Term()], days_first(tokens)
    for index, token in enumerate(tokens):
        term = terms[-1]
        if token.kind is Kind.LINK:
            _link(terms, token.value, tokens[index + 1 :])
        elif token.kind is Kind.COMMA:
            if _comma_separates(term.points, tokens[index + 1 :]):
                terms.append(Term(link=AND))
        elif token.kind in POINT_KINDS:
            term.points.append(token)
        else:
            _qualify(term, token)
    if len(terms) == 2 and not terms[1].points and terms[1].link == TO and terms[0].relation is Relation.IN:
        terms[0].relation = Relation.FROM  # "1900–"
        terms.pop()
    for term in terms:
        _read_point(term)
    # Only "vor oder am 3. Mai" and "am oder kurz nach dem 3. Mai" may leave a term without a point.
    for term, following in zip(terms, [*terms[1:], Term()], strict=True):
        if not term.points and (following.link != OR or term.relation is following.relation):
            raise refusals.not_a_date()
    return terms


def _link(terms: list[Term], link: str, rest: list[Token]) -> None:
    term = terms[-1]
    shape = "".join(token.kind for token in rest if token.kind in POINT_KINDS)
    if link == TO and not term.points and term.relation is Relation.IN and term.link != TO:
        term.relation = Relation.UNTIL
    elif link in (TO, SLASH) and [each.kind for each in term.points] == [Kind.YEAR] and shape == "nM":
        return  # a registrar's "1785-25. 8ber"
    else:
        terms.append(Term(link=link))


def _comma_separates(points: list[Token], rest: list[Token]) -> bool:
    """It does in "1., 2. und 3. Mai", and does not in "March 14, 1901" or "Ostern, 8. April 1917"."""
    following = []
    for token in rest:
        if token.kind in (Kind.LINK, Kind.COMMA):
            break
        if token.kind in POINT_KINDS:
            following.append(token)
    if not (points and following) or points[-1].kind is Kind.NAME:
        return False
    more = any(token.kind is Kind.LINK for token in rest) and points[-1].kind is not Kind.YEAR
    if following[0].kind is Kind.NUMBER and (more or points[-1].kind is Kind.NUMBER):
        return True
    whole = [token for token in (*points, *following) if token.kind in _CORE and token.value not in FEASTS]
    return "".join(token.kind for token in whole) not in _SHAPES


def _qualify(term: Term, token: Token) -> None:
    in_place = token.kind is (Kind.OPENING if term.points else Kind.RELATION)
    if in_place and term.relation is Relation.IN:
        term.relation = Relation(token.value)
    elif token.kind is Kind.DISTANCE:
        term.distance = token.value
    elif token.kind is Kind.HEDGE:
        term.hedge = token.value
    elif token.kind is Kind.CALENDAR:
        term.calendar = token.value
    elif token.kind is Kind.ERA:
        term.year_in_full = True
    elif token.kind is Kind.WEEKDAY:
        term.day_names.append(token)
    elif token.kind not in (Kind.FILLER, Kind.DOUBT):
        raise refusals.not_a_date()


def _read_point(term: Term) -> None:
    core = _without_parts(term)
    if any(token.kind is Kind.MONTH for token in core) or len(core) > 3:
        feasts = [token for token in core if token.kind is Kind.NAME and token.value in FEASTS]
        term.day_names += feasts
        core = [token for token in core if token not in feasts]
    if [token.kind for token in core] == [Kind.DECADE]:
        term.name, term.year = DECADE, core[0].number
        term.year_in_full = term.year >= 100
        return
    roles = _SHAPES.get("".join(token.kind for token in core))
    if roles is None or (term.name and core):
        raise refusals.not_a_date()
    if term.calendar == FRENCH and roles in ("m", "?") and core[0].kind is not Kind.MONTH:
        roles = "y"
    for role, token in zip(roles, core, strict=True):
        _assign(term, role, token)


def _assign(term: Term, role: str, token: Token) -> None:
    if role == "d":
        term.day = token.number
    elif role == "m":
        term.month, term.month_named = token.number, token.kind is Kind.MONTH
        if token.kind is Kind.MONTH and token.value:
            term.calendar = token.value
    elif role == "y":
        if token.kind is Kind.ROMAN and term.calendar != FRENCH:
            raise refusals.not_a_date()
        term.year = token.number
        term.year_in_full |= bool(token.value)
    elif role == "s":
        term.name = token.value
    else:
        term.loose = token.number


def _without_parts(term: Term) -> list[Token]:
    """Moves "Ende", "2. Hälfte" and "19. Jahrhundert" into the term, and returns the other tokens."""
    core: list[Token] = []
    for token in term.points:
        counted = core[-1] if core and core[-1].kind in _COUNTS else None
        if token.kind is Kind.PART:
            _set_part(term, token.value)
        elif token.kind is Kind.FRACTION and counted:
            last = PARTS[f"{token.value}-1"][1]
            _set_part(term, f"{token.value}-{core.pop().number or last}")
        elif token.kind is Kind.CENTURY and counted and counted.number:
            term.name, term.year, term.year_in_full = CENTURY, core.pop().number * 100 - 99, True
        else:
            core.append(token)
    return core


def _set_part(term: Term, part: str) -> None:
    if term.part or part not in PARTS:
        raise refusals.not_a_date()
    term.part = part
