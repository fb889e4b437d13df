from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Visibility(models.TextChoices):
    FAMILY = "FAMILY", _("Für die ganze Familie")
    CURATORS = "CURATORS", _("Nur für Bearbeitende")


@dataclass(frozen=True)
class ForReaders:
    """A model's attribute `for_readers`, where it departs from the rule that needs no word: readers see
    a row unless it is restricted, or a foreign key of it leads to a row that they do not see.

    In the SQL, the row is `own`, and `{schema}.table` is a table with nothing left out.
    """

    #: Foreign keys that hide nothing.
    despite: Collection[str] = ()
    #: A further condition.
    only: str = ""
    #: What readers get in place of a column.
    columns: Mapping[str, str] = field(default_factory=dict)


def visibility_field(label: StrOrPromise) -> "models.CharField[str, str]":
    return models.CharField(
        label, max_length=8, choices=Visibility, default=Visibility.FAMILY, db_default=Visibility.FAMILY
    )


def visibility_constraint(name: str, column: str = "visibility") -> models.CheckConstraint:
    return models.CheckConstraint(condition=models.Q((f"{column}__in", Visibility.values)), name=name)


def restricted_index(name: str) -> models.Index:
    """Lets a reader's query rule out the few restricted rows without reading any row."""
    return models.Index(fields=["id"], condition=models.Q(visibility=Visibility.CURATORS), name=name)


class Restrictable(models.Model):
    """Give it a `visibility_constraint` and a `restricted_index`."""

    visibility = visibility_field(_("Sichtbarkeit"))

    _stored_visibility: str | None = None

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        super().save(*args, **kwargs)
        self._stored_visibility = self.__dict__.get("visibility")

    @classmethod
    def from_db(cls, *args: Any, **kwargs: Any) -> Self:
        record = super().from_db(*args, **kwargs)
        record._stored_visibility = record.__dict__.get("visibility")
        return record

    @property
    def restricted(self) -> bool:
        return self.visibility == Visibility.CURATORS

    @property
    def visibility_has_changed(self) -> bool:
        """For receivers of `post_save`."""
        return self._stored_visibility != self.__dict__.get("visibility")
