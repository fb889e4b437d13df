"""Suggests a word of the archive for one that is one slip of the finger away from it.

The index itself is the word list, so a suggestion can only come from records that the reader may see.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from string import ascii_lowercase
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.models import QuerySet

from familienarchiv.base.search.models import COLUMN
from familienarchiv.base.search.spelling import stem

SHORTEST, LONGEST = 4, 30


class Candidate(NamedTuple):
    records: int
    lexeme: str


def neighbours(word: str) -> set[str]:
    """With one letter left out, added or changed, or two swapped."""
    found = set()
    for at in range(len(word) + 1):
        head, tail = word[:at], word[at:]
        found.update((head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:]))
        for letter in ascii_lowercase:
            found.update((head + letter + tail, head + letter + tail[1:]))
    return found - {word}


def neighbour_lexemes(word: str) -> set[str]:
    lexemes = {stem(neighbour).lower() for neighbour in neighbours(word)}
    return {lexeme for lexeme in lexemes if lexeme.isalpha() and len(lexeme) > 2}


def commonest(records: QuerySet[Any], lexemes: set[str]) -> Candidate | None:
    if records.query.is_empty():
        return None
    vectors, parameters = records.order_by().values(COLUMN).query.sql_with_params()
    sql = f"""
        SELECT (SELECT count(*) FROM ({vectors}) AS record (words) WHERE words @@ wanted) AS records, lexeme
        FROM unnest(%s::text[], %s::tsquery[]) AS candidate (lexeme, wanted)
        ORDER BY records DESC, length(lexeme) DESC, lexeme COLLATE "C" LIMIT 1
    """
    listed = list(lexemes)
    with _by_index_only(), connection.cursor() as cursor:
        cursor.execute(sql, [*parameters, listed, [f"'{lexeme}'" for lexeme in listed]])
        row = cursor.fetchone()
    return Candidate(*row) if row and row[0] else None


@contextmanager
def _by_index_only() -> Iterator[None]:
    """The planner would read a small table whole, and do that for each of hundreds of candidates."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_indexscan = off")
        yield
        transaction.set_rollback(True)
