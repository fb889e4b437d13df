"""Registers and finding aids name the month or the year first. This puts their days in front."""

import re

from .lexicon import Kind
from .tokens import Token

_LETTERS = {Kind.LINK: "-", Kind.COMMA: ",", Kind.RELATION: "<", Kind.PART: "p"}
_LETTERS |= {kind: kind.value for kind in (Kind.NUMBER, Kind.YEAR, Kind.MONTH, Kind.NAME)}
_ANYWHERE = (Kind.FILLER, Kind.DOUBT, Kind.HEDGE, Kind.DISTANCE, Kind.WEEKDAY)
_DAYS = r"(?P<days>(?:<|(?<=,)-)?n(?:[-,]<?n)*)"
_FORMS = (
    re.compile(rf"(?P<month>M),*{_DAYS},*(?P<year>Y)"),  # März, 2.–6. 1861
    re.compile(rf"(?P<year>Y),*(?P<month>M),*{_DAYS}"),  # 1872 Mai, nach 12.
    re.compile(r"(?P<year>Y),*(?P<days><[-,<pnMS]*[MS])(?P<month>)"),  # 1872, nach Ostern
)


def days_first(tokens: list[Token]) -> list[Token]:
    shaping = [token for token in tokens if token.kind not in _ANYWHERE]
    shape = "".join(_LETTERS.get(token.kind, "?") for token in shaping)
    match = next(filter(None, (form.fullmatch(shape) for form in _FORMS)), None)
    if match is None:
        return tokens
    days, month, year = (shaping[slice(*match.span(name))] for name in ("days", "month", "year"))
    return [*(token for token in tokens if token.kind in _ANYWHERE or token in days), *month, *year]
