import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.models import Record


class Archive(Record):
    """What the family calls its archive. There is one row, or none."""

    ONLY_ID = uuid.UUID("00000000-0000-4000-8000-000000000001")

    name = models.CharField(_("Name des Archivs"), max_length=60, blank=True)

    class Meta:
        verbose_name = _("Name des Archivs")
        verbose_name_plural = _("Name des Archivs")

    def __str__(self) -> str:
        return self.name or gettext("Familienarchiv")

    def get_absolute_url(self) -> str:
        return reverse("archive_name")
