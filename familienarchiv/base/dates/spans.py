"""Labels for two dates together: a relationship's span and a person's life."""

from .meaning import Relation
from .value import ArchiveDate
from .words import current_words


def format_span(start: ArchiveDate, end: ArchiveDate) -> str:
    first, last = _shown(start), _shown(end)
    if first and last:
        return f"{first} – {last}"
    if first:
        return current_words().say("since" if _follows_preposition(start) else "start", first)
    if last:
        return current_words().say("until" if _follows_preposition(end) else "end", last)
    return ""


def format_life_years(birth: ArchiveDate, death: ArchiveDate) -> str:
    born, died = birth.year_label, death.year_label
    if not (born and died) or "–" in born + died:
        return _with_signs(born, died)
    return f"{born} – {died}" if " " in born + died else f"{born}–{died}"


def format_life(birth: ArchiveDate, death: ArchiveDate) -> str:
    return _with_signs(_shown(birth), _shown(death))


def _with_signs(born: str, died: str) -> str:
    return " ".join(f"{sign} {label}" for sign, label in (("*", born), ("†", died)) if label)


def _shown(value: ArchiveDate) -> str:
    return value.label if value.known or value.wording else ""


def _follows_preposition(value: ArchiveDate) -> bool:
    """Nobody says "seit ab 1923" or "bis zwischen 1900 und 1905"."""
    return value.meaning is not None and value.meaning.relation in (Relation.IN, Relation.OR)
