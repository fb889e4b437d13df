"""What is improbable, as one SQL statement over the whole archive.

A check holds only if it holds for every day that its dates allow: it compares the earliest day of one with
the latest of the other. An open side is NULL, and so proves nothing.
"""

from collections.abc import Iterable
from typing import NamedTuple

from document.models import Document
from familienarchiv.base.models import DateBlock
from familienarchiv.review.models import Kind
from person import fact_types
from person.models import Fact, Person, Relationship

#: What may well be dated after a death, or has a meaning that only its author knows.
_POSTHUMOUS = (*fact_types.AFTER_DEATH, fact_types.NAMED, "FACT", "TITL", "WILL", "PROP", "NCHI", "NMR")


class Moment(NamedTuple):
    """A date, as SQL expressions."""

    earliest: str
    latest: str
    #: JSON: whose date it is, what it is the date of, and its stored columns.
    said: str


class Check(NamedTuple):
    kind: Kind
    condition: str
    shown: tuple[Moment, ...]


def _moment(row: str, block: DateBlock, owner: str, what: str) -> Moment:
    columns = ", ".join(f"{row}.{column}" for column in block.columns)
    earliest, latest, _sort = (f"{row}.{column}" for column in block.derived_columns)
    return Moment(earliest, latest, f"jsonb_build_array('{owner}', {what}, {columns})")


def _or_stand_in(row: str, own: DateBlock, what: str, stand_in: DateBlock, rite: str) -> Moment:
    """A baptism or a burial follows what it stands in for, and is taken to do so within a year."""
    first, second = _moment(row, own, row, f"'{what}'"), _moment(row, stand_in, row, f"'{rite}'")
    either = f"CASE WHEN {row}.{own.column} IS NOT NULL THEN {{}} ELSE {{}} END"
    return Moment(
        either.format(first.earliest, f"{second.earliest} - 365"),
        either.format(first.latest, second.latest),
        either.format(first.said, second.said),
    )


def _birth(row: str) -> Moment:
    return _or_stand_in(row, Person.birth, "BIRT", Person.baptism, "CHR")


def _death(row: str) -> Moment:
    return _or_stand_in(row, Person.death, "DEAT", Person.burial, "BURI")


def _before(kind: Kind, moment: Moment, start: Moment, plus: str = "0 days", only: str = "true") -> Check:
    condition = f"{only} AND {moment.latest} < {start.earliest} + interval '{plus}'"
    return Check(kind, condition, (start, moment))


def _after(kind: Kind, moment: Moment, end: Moment, plus: str = "0 days", only: str = "true") -> Check:
    condition = f"{only} AND {moment.earliest} > {end.latest} + interval '{plus}'"
    return Check(kind, condition, (end, moment))


def _select(rows: str, *checks: Check, other: str = "NULL", document: str = "NULL") -> str:
    """One pass over `rows`, which name a `person`. Of a row's checks the first that holds is reported."""
    kinds = " ".join(f"WHEN {check.condition} THEN '{check.kind}'" for check in checks)
    dates = " ".join(
        f"WHEN {check.condition} THEN jsonb_build_array({', '.join(one.said for one in check.shown)})"
        for check in checks
    )
    return f"""
        SELECT CASE {kinds} END AS kind, person.id AS person_id, {other}::uuid AS other_id,
            {document}::uuid AS document_id, CASE {dates} END AS said, person.sort_name
        FROM {rows} WHERE {" OR ".join(f"({check.condition})" for check in checks)}
    """


def _one_of(column: str, values: Iterable[str]) -> str:
    return f"{column} IN ({', '.join(map(repr, values))})"


_BORN, _DIED, _OTHER_BORN = _birth("person"), _death("person"), _birth("other")
_BY_BIRTH = "edge.relation_type = 'PARENT_OF' AND edge.parent_kind = 'BIRTH'"


def _lives() -> str:
    return _select(
        "person_person person",
        Check(Kind.IN_FUTURE, f"{_BORN.earliest} > current_date + 1", (_BORN,)),
        Check(Kind.IN_FUTURE, f"{_DIED.earliest} > current_date + 1", (_DIED,)),
        _after(Kind.LONG_LIFE, _DIED, _BORN, "111 years -1 day"),
    )


def _parents() -> str:
    mother, father = "person.sex = 'F'", "person.sex = 'M'"
    return _select(
        f"""person_relationship edge
            JOIN person_person person ON person.id = edge.person_id AND {_BY_BIRTH}
            JOIN person_person other ON other.id = edge.related_person_id""",
        _before(Kind.BEFORE_PARENT, _OTHER_BORN, _BORN),
        _before(Kind.YOUNG_MOTHER, _OTHER_BORN, _BORN, "13 years", mother),
        _before(Kind.YOUNG_PARENT, _OTHER_BORN, _BORN, "13 years"),
        # She may have died in the night in which the child was born.
        _after(Kind.DEAD_MOTHER, _OTHER_BORN, _DIED, "1 day", mother),
        _after(Kind.DEAD_FATHER, _OTHER_BORN, _DIED, "10 months", father),
        _after(Kind.DEAD_PARENT, _OTHER_BORN, _DIED, "10 months"),
        _after(Kind.OLD_MOTHER, _OTHER_BORN, _BORN, "55 years -1 day", mother),
        _after(Kind.OLD_PARENT, _OTHER_BORN, _BORN, "81 years -1 day"),
        other="other.id",
    )


def _siblings() -> str:
    """Each child beside the mother's next one. Twins may be born two days apart."""
    rows = f"""(
        SELECT DISTINCT id, next_id FROM (
            SELECT child.id, lead(child.id) OVER births AS next_id,
                lead(child.birth_date_earliest) OVER births - child.birth_date_latest AS least_days,
                lead(child.birth_date_latest) OVER births - child.birth_date_earliest AS most_days
            FROM person_relationship edge
                JOIN person_person mother ON mother.id = edge.person_id AND mother.sex = 'F'
                JOIN person_person child ON child.id = edge.related_person_id
            WHERE {_BY_BIRTH} AND child.birth_date_latest - child.birth_date_earliest < 210
            WINDOW births AS (PARTITION BY mother.id ORDER BY child.birth_date_earliest, child.id)
        ) neighbours WHERE least_days > 2 AND most_days < 210
    ) pair
    JOIN person_person person ON person.id = pair.id
    JOIN person_person other ON other.id = pair.next_id"""
    return _select(rows, Check(Kind.CLOSE_BIRTHS, "true", (_BORN, _OTHER_BORN)), other="other.id")


def _weddings(own_end: str, far_end: str) -> str:
    wedding = _moment("edge", Relationship.since, "person", "'MARR'")
    return _select(
        f"""person_relationship edge JOIN person_person person ON person.id = edge.{own_end}
            AND edge.relation_type = 'SPOUSE_OF' AND edge.from_date IS NOT NULL""",
        _before(Kind.EARLY_WEDDING, wedding, _BORN, "14 years"),
        _after(Kind.LATE_WEDDING, wedding, _DIED),
        other=f"edge.{far_end}",
    )


def _facts() -> str:
    fact = _moment("fact", Fact.date, "person", "jsonb_build_array(fact.type, fact.name)")
    return _select(
        "person_fact fact JOIN person_person person ON person.id = fact.person_id AND fact_date IS NOT NULL",
        _before(Kind.EARLY_FACT, fact, _BORN),
        _before(Kind.EARLY_BURIAL, fact, _DIED, only=_one_of("fact.type", fact_types.BURIALS)),
        _after(Kind.LATE_FACT, fact, _DIED, only=f"NOT {_one_of('fact.type', _POSTHUMOUS)}"),
    )


def _letters(links: str, unborn: Kind, dead: Kind, grace: str) -> str:
    written = _moment("letter", Document.date, "document", "'DATE'")
    return _select(
        f"""{links} link JOIN person_person person ON person.id = link.person_id
            JOIN document_document letter ON letter.id = link.document_id
            AND letter.kind IN ('LETTER', 'POSTCARD')""",
        _before(unborn, written, _BORN),
        _after(dead, written, _DIED, grace),
        document="letter.id",
    )


#: Rows of kind, person_id, other_id, document_id, said and sort_name.
HINTS = " UNION ALL ".join(
    (
        _lives(),
        _parents(),
        _siblings(),
        _weddings("person_id", "related_person_id"),
        _weddings("related_person_id", "person_id"),
        _facts(),
        _letters("document_document_senders", Kind.UNBORN_SENDER, Kind.DEAD_SENDER, "0 days"),
        # In a war, families went on writing for months.
        _letters("document_document_receivers", Kind.UNBORN_RECEIVER, Kind.DEAD_RECEIVER, "1 year"),
    )
)
