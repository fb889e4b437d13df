"""What a GEDCOM file said and no field holds, kept for the next export. See `person.gedcom.carrying`."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.models import Record
from familienarchiv.base.visibility import ForReaders
from person.models.person import Person
from person.models.relationship import Relationship

#: Readers get none of it: it may be marked as confidential anywhere inside.
NOTHING_CARRIED = {"carried": "'{}'::jsonb"}


def carried_field() -> "models.JSONField[Any, Any]":
    return models.JSONField(_("Weitere Zeilen der GEDCOM-Datei"), default=dict, blank=True, editable=False)


class CarriedLines(Record):
    """Of a person or a relationship, one row for each tree that had them. With neither, a whole record."""

    person = models.ForeignKey(
        Person, models.CASCADE, null=True, blank=True, related_name="+", verbose_name=_("Person")
    )
    relationship = models.ForeignKey(
        Relationship, models.CASCADE, null=True, blank=True, related_name="+", verbose_name=_("Beziehung")
    )
    carried = carried_field()

    for_readers = ForReaders(only="false")

    class Meta:
        verbose_name = _("Mitgeführte GEDCOM-Zeilen")
        verbose_name_plural = _("Mitgeführte GEDCOM-Zeilen")

    def __str__(self) -> str:
        return str(self.person or self.relationship or self._meta.verbose_name)
