"""What a form showed when it was opened: a short digest of each field, carried in one hidden input."""

import hashlib
import json
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.db import models
from django.utils.text import normalize_newlines
from django.utils.translation import gettext as _

from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.forms.date_field import TypedDate

_SEVERAL = (list, tuple, set, models.QuerySet)


@dataclass
class Version:
    """Written as "3 title:5f1c… place:09ab…". Only a record that counts its saves has the number."""

    number: int | None = None
    digests: dict[str, str] = field(default_factory=dict)

    @classmethod
    def parse(cls, text: str) -> "Version":
        version = cls()
        for word in text.split():
            name, colon, digest = word.partition(":")
            if colon:
                version.digests[name] = digest
            elif word.isdecimal() and len(word) < 10:
                version.number = int(word)
        return version

    def __str__(self) -> str:
        words = [] if self.number is None else [str(self.number)]
        words += [f"{name}:{digest}" for name, digest in self.digests.items()]
        return " ".join(words)


def digest_of(form_field: forms.Field, value: Any) -> str:
    """The same for a stored value and for what a browser sends back when nobody has touched it.

    A field with values of its own kind says what counts in a method `comparable`.
    """
    if hasattr(form_field, "comparable"):
        plain = form_field.comparable(value)
    elif isinstance(value, _SEVERAL):
        plain = sorted({_as_text(item) for item in value})
    elif isinstance(form_field.widget, forms.TextInput):
        # A one-line input drops line breaks.
        plain = _as_text(value).replace("\n", "")
    else:
        plain = _as_text(value)
    return hashlib.sha256(json.dumps(plain or "").encode()).hexdigest()[:12]


def in_words(form_field: forms.Field, value: Any) -> str:
    """The value as a person reads it. A field may have its own method `in_words`."""
    if hasattr(form_field, "in_words"):
        return str(form_field.in_words(value))
    if isinstance(form_field, forms.BooleanField):
        return _("ja") if value else _("nein")
    if isinstance(value, _SEVERAL):
        return ", ".join(in_words(form_field, item) for item in value)
    if isinstance(value, models.Model):
        return str(value)
    text = _as_text(value)
    if text and isinstance(form_field, forms.ChoiceField):
        choices: Any = form_field.choices
        return next((str(label) for key, label in choices if str(key) == text), text)
    return text


def _as_text(value: Any) -> str:
    if isinstance(value, ArchiveDate):
        return TypedDate.of(value).text
    if isinstance(value, models.Model):
        return str(value.pk)
    if value is None or value is False:
        return ""
    return normalize_newlines(str(value)).strip()
