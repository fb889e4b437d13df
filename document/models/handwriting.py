from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from document.models.scan import Page
from familienarchiv.base.models import Record
from familienarchiv.base.visibility import ForReaders
from person.models import Person


class PageLines(Record):
    """Where the last recognition found a page's lines, and how it read them."""

    page = models.OneToOneField(Page, models.CASCADE, related_name="found", verbose_name=_("Seite"))
    #: As `transcript.lines.FoundLine.as_json` writes them, in reading order.
    lines = models.JSONField(_("Zeilen"), default=list)
    handwritten = models.BooleanField(_("von Hand geschrieben"), default=True)

    for_readers = ForReaders(only="false")

    class Meta:
        verbose_name = _("Zeilen einer Seite")
        verbose_name_plural = _("Zeilen der Seiten")

    def __str__(self) -> str:
        return str(self.page)


class LearningState(models.TextChoices):
    RUNNING = "RUNNING", _("läuft")
    BETTER = "BETTER", _("liest besser")
    NO_BETTER = "NO_BETTER", _("liest nicht besser")
    FAILED = "FAILED", _("fehlgeschlagen")


class Hand(Record):
    """What the reader has learnt of one person's writing, and how the last attempt at that went."""

    person = models.OneToOneField(Person, models.CASCADE, related_name="hand", verbose_name=_("Person"))
    state = models.CharField(_("Stand"), max_length=10, choices=LearningState)
    percent = models.PositiveSmallIntegerField(_("Fortschritt"), default=0)
    actor_id = models.UUIDField(_("von"), null=True, blank=True)
    lines_learnt = models.PositiveIntegerField(_("gelernte Zeilen"), default=0)
    lines_held_out = models.PositiveIntegerField(_("Zeilen für die Probe"), default=0)
    errors_before = models.FloatField(_("Fehler vorher, in Prozent"), default=0)
    errors_after = models.FloatField(_("Fehler nachher, in Prozent"), default=0)

    #: From the last attempt that read better. It holds the texts of these documents.
    #: Their pages are listed too, as those may go to other documents.
    file = models.FileField(_("Modell"), max_length=255, blank=True)
    document_ids = models.JSONField(_("Dokumente"), default=list, blank=True)
    #: Of the general model, without which the file is of no use.
    fingerprint = models.CharField(_("Grundmodell"), max_length=64, blank=True)

    for_readers = ForReaders(only="false")

    class Meta:
        verbose_name = _("Gelernte Handschrift")
        verbose_name_plural = _("Gelernte Handschriften")

    def __str__(self) -> str:
        return str(self.person)

    def get_absolute_url(self) -> str:
        return reverse("document:hand", args=[self.person_id])
