from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.models import Record


class ImportKind(models.TextChoices):
    GEDCOM = "GEDCOM", _("Stammbaum")
    LETTERS = "LETTERS", _("Liste von Briefen")
    PERSONS = "PERSONS", _("Liste von Personen")
    SCANS = "SCANS", _("Scans")


class ImportState(models.TextChoices):
    READING = "READING", _("wird gelesen")
    REFUSED = "REFUSED", _("nicht lesbar")
    PREVIEW = "PREVIEW", _("noch nicht bestätigt")
    STARTED = "STARTED", _("läuft")
    DONE = "DONE", _("übernommen")
    FAILED = "FAILED", _("abgebrochen")


class ImportRun(Record):
    """One uploaded file on its way into the archive, and afterwards the report on it."""

    file_name = models.CharField(_("Dateiname"), max_length=255)
    #: Removed from the storage once it is imported.
    upload = models.FileField(_("Datei"), upload_to="imports/", max_length=255, blank=True)
    #: Empty until the worker has looked at the file.
    kind = models.CharField(_("Art"), max_length=10, choices=ImportKind, blank=True)
    state = models.CharField(_("Stand"), max_length=10, choices=ImportState, default=ImportState.PREVIEW)
    actor_id = models.UUIDField(_("bestätigt von"), null=True, blank=True)
    language = models.CharField(_("Sprache"), max_length=10, blank=True)
    #: `TableOptions`, `Preview` and `ImportReport` as JSON.
    options = models.JSONField(_("Angaben zur Tabelle"), default=dict, blank=True)
    preview = models.JSONField(_("Vorschau"), default=dict, blank=True)
    report = models.JSONField(_("Bericht"), default=dict, blank=True)
    error = models.TextField(_("Fehler"), blank=True)
    percent = models.PositiveSmallIntegerField(_("Fortschritt"), default=0)

    class Meta:
        verbose_name = _("Import")
        verbose_name_plural = _("Importe")

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import_run", args=[self.pk])

    @property
    def is_table(self) -> bool:
        return self.kind in (ImportKind.LETTERS, ImportKind.PERSONS)

    @property
    def stopped_halfway(self) -> bool:
        """Scans are stored letter by letter. Every other import is all or nothing."""
        return self.kind == ImportKind.SCANS and self.state == ImportState.FAILED
