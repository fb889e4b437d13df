"""When marriages began and ended, read along with the edges so that it costs no query of its own."""

import datetime
from collections.abc import Sequence
from typing import Any

from familienarchiv.base.dates import UNKNOWN, ArchiveDate
from person.kinship.times import Marriage
from person.models import Fact, Relationship

#: A column for a query on `person_relationship`, null for all but couples. It needs the parameter `reading`.
#: An import says "Geschieden" in a line of the notes.
MARRIAGE = rf"""CASE WHEN relation_type = 'SPOUSE_OF' THEN json_build_array(
    json_build_array({", ".join(Relationship.since.columns)}),
    json_build_array({", ".join(Relationship.until.columns)}),
    notes ~* '(?n)^(geschieden|annulliert|divorced|annulled)\.?\s*$',
    ARRAY(
        SELECT json_build_array(type, {", ".join(Fact.date.columns)}) FROM person_fact fact
        WHERE fact.relationship_id = person_relationship.id AND type IN ('MARR', 'DIV', 'ANUL')
            AND (fact.visibility = 'FAMILY' OR NOT %(reading)s)
    )
) END"""


def marriage_from(column: Sequence[Any]) -> Marriage:
    """From a value of `MARRIAGE`."""
    since, until, divorced, facts = column
    end = _date(*until)
    divorces = [_date(*date) for kind, *date in facts if kind != "MARR"]
    weddings = tuple(_date(*date) for kind, *date in facts if kind == "MARR")
    return Marriage(_date(*since), end, (*divorces, end) if divorced else tuple(divorces), weddings)


def _date(first: str | None, precision: str, last: str | None, detail: str) -> ArchiveDate:
    if first is None:
        return UNKNOWN
    end = datetime.date.fromisoformat(last) if last else None
    return ArchiveDate.stored(datetime.date.fromisoformat(first), precision, end, detail)
