"""Writes the history. Every service calls this inside its own transaction.

`actor` is None for a command on the server. A model names columns that the history should leave out,
because they follow from others, in `history_ignores`.
"""

import datetime
import uuid
from collections.abc import Iterator
from typing import Any

from django.db import models
from django.db.models.fields.files import FieldFile

from familienarchiv.account.models import Change, User
from familienarchiv.base.report import ImportReport

Snapshot = dict[str, Any]


def snapshot(record: models.Model) -> Snapshot:
    """The record's columns by attribute name, and the ids of its many-to-many links, as JSON."""
    links = {
        field.name: sorted(str(pk) for pk in getattr(record, field.name).values_list("pk", flat=True))
        for field in record._meta.many_to_many
    }
    return _columns(record) | links


def record_created(actor: User | None, record: models.Model) -> None:
    record_action(actor, "CREATED", record, after=snapshot(record))


def record_updated(actor: User | None, record: models.Model, before: Snapshot) -> None:
    after = snapshot(record)
    if after != before:
        record_action(actor, "UPDATED", record, before=before, after=after)


def record_deleted(actor: User | None, record: models.Model) -> None:
    """Call it before deleting: it also keeps the rows that go with the record, and the links that are cut."""
    record_action(actor, "DELETED", record, before=snapshot(record), details={"links": list(_links(record))})


def record_import(actor: User | None, file_name: str, report: ImportReport) -> None:
    """A whole import is one line, and none if it changed nothing."""
    if report.created.total() or report.updated.total():
        details = {"created": report.created, "updated": report.updated}
        Change.objects.create(
            actor_id=actor.pk if actor else None, action="IMPORTED", subject_label=file_name, details=details
        )


def record_action(actor: User | None, action: str, record: models.Model, **values: Snapshot) -> Change:
    """`values` are any of `before`, `after` and `details`."""
    return Change.objects.create(
        actor_id=actor.pk if actor else None,
        action=action,
        subject_type=record._meta.label_lower,
        subject_id=record.pk,
        subject_label=str(record),
        owner_ids=_owner_ids(record, values.get("before", {})),
        **values,
    )


def _owner_ids(record: models.Model, before: Snapshot) -> list[str]:
    columns = [
        field.attname
        for field in record._meta.concrete_fields
        if isinstance(field, models.ForeignKey) and field.remote_field.on_delete is models.CASCADE
    ]
    ids = [pk for column in columns for pk in (getattr(record, column), before.get(column))]
    return sorted({str(pk) for pk in ids if pk})


def _columns(record: models.Model) -> Snapshot:
    ignored = {"password", *getattr(record, "history_ignores", ())}
    return {
        field.attname: _as_json(getattr(record, field.attname))
        for field in record._meta.concrete_fields
        if field.name not in ignored and not getattr(field, "generated", False)
    }


def _as_json(value: object) -> object:
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, FieldFile):
        return value.name or ""
    return str(value) if isinstance(value, uuid.UUID) else value


def _links(record: models.Model) -> Iterator[Snapshot]:
    for relation in record._meta.get_fields(include_hidden=True):
        if not isinstance(relation, models.ManyToOneRel):
            continue
        model, field = relation.field.model, relation.field
        for row in model._base_manager.filter(**{field.name: record}):
            if relation.on_delete is models.CASCADE:
                yield {"model": model._meta.label_lower, "row": _columns(row)}
                yield from _links(row)
            else:
                link = {"pk": _as_json(row.pk), "field": field.attname, "value": _as_json(record.pk)}
                yield {"model": model._meta.label_lower, **link}
