"""Imports never overwrite human work: a three-way merge of the file, the record and the last import.

An importer keeps what it wrote (`as_written`, `Merge.written`) in `PersonSource.values`. A field that
still holds that value is the importer's to change; any other value was put there by somebody.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db import models
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.models import DateBlock

#: What a field with choices holds when nobody has said anything.
_UNSAID = {"sex": "U", "parent_kind": "BIRTH"}


@dataclass
class Merge:
    #: To be kept for the next import.
    written: dict[str, str]
    #: The fields that were assigned, with the values they had.
    replaced: dict[str, Any] = field(default_factory=dict)
    #: A sentence for the report on each edited field in which the file differs.
    differences: list[str] = field(default_factory=list)


def as_written(values: Mapping[str, Any]) -> dict[str, str]:
    """The texts and dates of a new record, as JSON. Empty ones are left out."""
    return {name: text for name, value in values.items() if value and (text := _comparable(name, value))}


def merge_imported(record: models.Model, incoming: Mapping[str, Any], written: Mapping[str, str]) -> Merge:
    """Assigns what the file may change, and saves nothing. Fields that are not in `incoming` stay.

    `written` is empty for a record that this source has not written: only its empty fields are filled.
    """
    merge = Merge(dict(written))
    for name, value in incoming.items():
        stored = getattr(record, name)
        now, new, last = _comparable(name, stored), _comparable(name, value), written.get(name, "")
        if now == new:
            continue
        if now == last:
            setattr(record, name, value)
            merge.replaced[name] = stored
            merge.written[name] = new
        elif new or last:
            merge.differences.append(describe_difference(record, name, value))
    return merge


def undo_merge(record: models.Model, merge: Merge, *names: str) -> None:
    """Takes back those of the fields that were assigned, because the result would break a rule."""
    for name in names:
        if name in merge.replaced:
            setattr(record, name, merge.replaced.pop(name))
            merge.written[name] = _comparable(name, getattr(record, name))


def describe_difference(record: models.Model, name: str, incoming: Any) -> str:
    def shown(value: Any) -> str:
        return Truncator(" ".join(value_text(record, name, value).split())).chars(120) or "–"

    message = _("%(label)s: Im Archiv bleibt „%(stored)s“ stehen; die Datei sagt „%(incoming)s“.")
    return message % {
        "label": field_label(record, name),
        "stored": shown(getattr(record, name)),
        "incoming": shown(incoming),
    }


def field_label(record: models.Model, name: str) -> str:
    block = getattr(type(record), name)
    return capfirst(str(block.label if isinstance(block, DateBlock) else block.field.verbose_name))


def value_text(record: models.Model, name: str, value: Any) -> str:
    """A value of this field as a curator reads it."""
    if isinstance(value, ArchiveDate):
        return value.wording or value.label
    if isinstance(value, bool):
        return _("ja") if value else _("nein")
    choices = dict(getattr(type(record), name).field.flatchoices)
    return str(choices.get(value, value))


def _comparable(name: str, value: Any) -> str:
    if isinstance(value, ArchiveDate):
        if value.date is None:
            return value.detail
        return f"{value.date}|{value.precision.value}|{value.end or ''}|{value.detail}"
    if not value or value == _UNSAID.get(name):
        return ""
    # A browser sends an untouched text back with other line ends.
    return str(value).replace("\r\n", "\n").strip()
