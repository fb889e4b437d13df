"""The conventions of the JSON API: camelCase, paged lists, three-way updates and dates."""

import datetime
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Annotated, Any, Generic, TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from ninja import Router
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic.alias_generators import to_camel
from pydantic_core import PydanticCustomError

from familienarchiv.base.dates import ArchiveDate, Precision, read_date
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.models import DateBlock
from familienarchiv.base.values import Values

T = TypeVar("T")
V = TypeVar("V", bound=Values)


def _iso_only(value: object) -> object:
    # pydantic would read the year 1914 as a count of seconds.
    try:
        return datetime.date.fromisoformat(value if isinstance(value, str) else "")
    except ValueError:
        raise PydanticCustomError(
            "iso_date", _("Erwartet wird ein Tag wie 1901-03-14, in den Jahren 1 bis 9999.")
        ) from None


IsoDate = Annotated[datetime.date, BeforeValidator(_iso_only)]


class Schema(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, populate_by_name=True, from_attributes=True)


class Listing(Schema, Generic[T]):
    items: list[T]
    count: int


class Paging(Schema):
    limit: int = Field(100, ge=0, le=1000)
    offset: int = Field(0, ge=0, le=2**31)

    @model_validator(mode="before")
    @classmethod
    def _empty_is_absent(cls, query: Any) -> Any:
        if not isinstance(query, dict):
            return query
        return {name: value for name, value in query.items() if value not in ("", [""])}

    def listing(self, records: QuerySet[Any, Any], convert: Callable[[Any], T]) -> Listing[T]:
        page = records[self.offset : self.offset + self.limit]
        return Listing(items=[convert(record) for record in page], count=records.count())


def new_router(tag: str) -> Router:
    return Router(tags=[tag], by_alias=True)


def with_sent(values: V, body: BaseModel) -> V:
    """`values` with the fields that the body names: a value sets, null clears, absent leaves alone."""
    changes = {}
    for field in fields(values):
        if field.name not in body.model_fields_set:
            continue
        sent, current = getattr(body, field.name), getattr(values, field.name)
        if isinstance(current, tuple):
            sent = tuple(sent or ())
        elif isinstance(current, str):
            sent = sent or ""
        changes[field.name] = sent
    return replace(values, **changes)


def sent_date(body: BaseModel, block: DateBlock, current: ArchiveDate) -> ArchiveDate:
    """The date that the body gives under the block's column names, or as words in `<column>_text`."""
    sent = {name: getattr(body, name) for name in body.model_fields_set}
    date = sent.get(block.column, current.date)
    precision = sent.get(block.precision_column, current.precision if date else None) or Precision.UNKNOWN
    end = sent.get(block.end_column, current.end if precision == Precision.RANGE else None)
    try:
        if (text := sent.get(f"{block.column}_text")) is not None:
            return read_date(text)
        # Sending back what was read must not turn "vor 1900" into "ca. 1900".
        if (date, precision, end) == (current.date, current.precision, current.end):
            return current
        return ArchiveDate.of(date, precision, end)
    except DomainError as error:
        field = block.end_column if error.code == "INVALID_DATE_RANGE" else block.column
        raise DomainError(error.code, error.message, field=field) from error


def required(value: T | None, field: str) -> T:
    if value is None:
        raise invalid(_("Die Angabe „%(field)s“ fehlt.") % {"field": to_camel(field)}, field=field)
    return value
