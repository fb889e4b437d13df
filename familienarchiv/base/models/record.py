"""What all stored records share, and the checks that every service runs before it writes one."""

import re
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

from django.db import IntegrityError, models, transaction
from django.db.models.functions import Now
from django.db.models.options import Options
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.text import MAX_TEXT_LENGTH as MAX_TEXT_LENGTH

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")

M = TypeVar("M", bound=models.Model)


class Record(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created_at = models.DateTimeField(
        gettext_lazy("angelegt am"), default=timezone.now, db_default=Now(), editable=False
    )

    class Meta:
        abstract = True


def check_text(text: str, *, label: StrOrPromise, field: str, max_length: int | None = None) -> None:
    limit = max_length or MAX_TEXT_LENGTH
    if _UNSTORABLE.search(text):
        message = _("„%(label)s“ enthält ein unsichtbares Zeichen, das sich nicht speichern lässt.")
        raise invalid(message % {"label": label}, field=field)
    if len(text) > limit:
        message = _("„%(label)s“ darf höchstens %(limit)d Zeichen lang sein, hat aber %(length)d.")
        raise invalid(message % {"label": label, "limit": limit, "length": len(text)}, field=field)


def check_fields(record: models.Model) -> None:
    """Refuses text that PostgreSQL cannot store, and values outside a field's choices."""
    for field, choices in _text_fields(record._meta):
        value = getattr(record, field.attname)
        if not value and field.blank:
            continue
        check_text(value, label=field.verbose_name, field=field.name, max_length=field.max_length)
        if choices and value not in choices:
            message = _("„%(value)s“ steht bei „%(label)s“ nicht zur Wahl.")
            raise invalid(message % {"value": value, "label": field.verbose_name}, field=field.name)


@cache
def _text_fields(options: "Options[Any]") -> list[tuple[models.Field[Any, Any], set[str]]]:
    return [
        (field, {value for value, _label in field.flatchoices})
        for field in options.concrete_fields
        if field.editable and isinstance(field, models.CharField | models.TextField)
    ]


def get_or_raise(records: models.QuerySet[M], pk: uuid.UUID | str, error: DomainError) -> M:
    """The record with that id. Text that is no UUID names no record."""
    try:
        record = records.filter(pk=uuid.UUID(str(pk))).first()
    except ValueError:
        record = None
    if record is None:
        raise error
    return record


@contextmanager
def saving(errors: Mapping[str, DomainError] | None = None) -> Iterator[None]:
    """Turns the database's refusal, after a lost race, into the error given for that constraint."""
    try:
        with transaction.atomic():
            yield
    except IntegrityError as refusal:
        name = getattr(getattr(refusal.__cause__, "diag", None), "constraint_name", "")
        raise (errors or {}).get(name) or write_conflict() from refusal


def write_conflict() -> DomainError:
    message = _(
        "Jemand hat gleichzeitig etwas geändert, das nicht dazu passt. Bitte versuche es noch einmal."
    )
    return DomainError("WRITE_CONFLICT", message)
