"""The records that name a place, read from all `columns` at once."""

import datetime
import uuid
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple

from django.db import connection

from familienarchiv.base.dates import ArchiveDate
from familienarchiv.place.columns import Column, Kind, Told, columns

#: By wording and kind, how many records use it.
Tally = dict[str, dict[Kind, int]]

_KINDS = list(Kind)


class Years(NamedTuple):
    first: int | None = None
    last: int | None = None

    def __bool__(self) -> bool:
        return bool(self.first or self.last)


ALL_YEARS = Years()


class Use(NamedTuple):
    kind: Kind
    id: uuid.UUID
    wording: str
    stage: int
    date: ArchiveDate


def tally(texts: Collection[str] | None = None, years: Years = ALL_YEARS) -> Tally:
    """Of these wordings, or of all."""

    def counting(column: Column) -> str:
        rows = _rows(column, _narrowed(column, texts, years))
        return f"SELECT {_KINDS.index(column.kind)}, {column.sql}, count(*) {rows} GROUP BY 2"

    found: Tally = defaultdict(dict)
    for rank, text, count in _fetch(_union(counting), _parameters(texts, years)):
        found[text][_KINDS[rank]] = count
    return dict(found)


def uses_of(texts: Collection[str], *, years: Years, kind: Kind | None, offset: int, limit: int) -> list[Use]:
    """In order of time, and what has no date last."""

    def earliest(column: Column) -> str:
        rows = _rows(column, _narrowed(column, texts, years))
        return f"({_select(column)} {rows} ORDER BY day, stage, id LIMIT {offset + limit:d})"

    rows = earliest(columns()[kind]) if kind else _union(earliest)
    sql = f"SELECT * FROM ({rows}) uses ORDER BY day, stage, rank, id OFFSET {offset:d} LIMIT {limit:d}"
    return [_use(row) for row in _fetch(sql, _parameters(texts, years))]


def uses_by_person(person_id: uuid.UUID) -> list[Use]:
    """In order of time."""
    sql = _union(lambda column: f"{_select(column)} {_rows(column, [column.of_person])}")
    return [_use(row) for row in _fetch(f"{sql} ORDER BY day, stage, rank, id", {"person": person_id})]


def told(uses: Iterable[Use]) -> dict[Use, Told]:
    """In their order, without what was deleted just now."""
    uses = list(uses)
    ids = defaultdict(list)
    for use in uses:
        ids[use.kind].append(use.id)
    by_kind = {kind: columns()[kind].tell(pks) for kind, pks in ids.items()}
    return {use: by_kind[use.kind][use.id] for use in uses if use.id in by_kind[use.kind]}


def _union(select: Callable[[Column], str]) -> str:
    return " UNION ALL ".join(map(select, columns().values()))


def _select(column: Column) -> str:
    return (
        f"SELECT {_KINDS.index(column.kind)} AS rank, id, {column.sql}, {column.stage} AS stage,"
        f" {column.date.sort_column} AS day, {', '.join(column.date.columns)}"
    )


def _use(row: Sequence[Any]) -> Use:
    rank, pk, wording, stage, _day, *date = row
    return Use(_KINDS[rank], pk, wording, stage, ArchiveDate.stored(*date))


def _rows(column: Column, conditions: Iterable[str]) -> str:
    wanted = (f"{column.sql} <> ''", column.only, *conditions)
    return f"FROM {column.model._meta.db_table} WHERE ({') AND ('.join(wanted)})"


def _narrowed(column: Column, texts: Collection[str] | None, years: Years) -> list[str]:
    """A date counts for every year that it may lie in. An open side ends at the day that is named."""
    day = column.date.column
    conditions = [] if texts is None else [f"{column.sql} = ANY(%(texts)s::text[])"]
    if years.first:
        conditions.append(f"coalesce({day}_latest, greatest({day}, {day}_earliest)) >= %(first)s")
    if years.last:
        conditions.append(f"coalesce({day}_earliest, least({day}, {day}_latest)) <= %(last)s")
    return conditions


def _parameters(texts: Collection[str] | None, years: Years) -> dict[str, Any]:
    return {
        "texts": list(texts or ()),
        "first": datetime.date(years.first or 1, 1, 1),
        "last": datetime.date(years.last or 1, 12, 31),
    }


def _fetch(sql: str, parameters: dict[str, Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        rows: list[Any] = cursor.fetchall()
    return rows
