"""Finds births and deaths by the words of their place."""

from django.db import connection

from familienarchiv.base.search.query import Query, Term
from familienarchiv.base.text import match_words
from person.models.place_words import place_words_sql
from person.queries.persons import PersonRef, person_refs

_FOUND = f"""
    SELECT id, is_birth, place, count(*) OVER () FROM (
        SELECT id, true AS is_birth, birth_place AS place, birth_date_sort AS day FROM person_person
        WHERE birth_place <> '' AND {place_words_sql("birth_place")} @@ (SELECT %(words)s::tsquery)
        UNION ALL
        SELECT id, false, death_place, death_date_sort FROM person_person
        WHERE death_place <> '' AND {place_words_sql("death_place")} @@ (SELECT %(words)s::tsquery)
    ) found
    ORDER BY day, id, is_birth DESC OFFSET %(offset)s LIMIT %(limit)s
"""


def born_or_died_in(query: Query, offset: int, limit: int) -> tuple[list[tuple[PersonRef, bool, str]], int]:
    """A page of persons by date, each with whether it is their birth and with the place; and the total."""
    if not query.clauses:
        return [], 0
    wanted = [f"({'|'.join(map(_tsquery, clause))})" for clause in query.clauses]
    words = "&".join([*wanted, *(f"!{_tsquery(term)}" for term in query.excluded)])
    with connection.cursor() as cursor:
        cursor.execute(_FOUND, {"words": words, "offset": offset, "limit": limit})
        rows = cursor.fetchall()
    persons = person_refs(row[0] for row in rows)
    found = [(persons[pk], is_birth, place) for pk, is_birth, place, _count in rows if pk in persons]
    return found, rows[0][3] if rows else 0


def _tsquery(term: Term) -> str:
    # Only letters and digits are left, so nothing needs escaping.
    words = "<->".join(f"'{word}'" for word in match_words(term.typed) or ["-"])
    return f"({words}{':*' if term.is_beginning else ''})"
