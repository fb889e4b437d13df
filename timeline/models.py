from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from document.models import Document
from familienarchiv.base.models import DateBlock, Record
from familienarchiv.base.search.models import Searchable, search_index
from familienarchiv.base.visibility import Restrictable, restricted_index, visibility_constraint
from familienarchiv.place.columns import wording_index
from person.models import Person


class EventType(models.TextChoices):
    PERSONAL = "PERSONAL", _("Aus der Familie")
    HISTORICAL = "HISTORICAL", _("Weltgeschichte")


DATE = DateBlock("event_date", _("Datum"), precision_column="precision", required=True)


class TimelineEvent(Restrictable, Searchable, Record):
    """A curated event. Births, deaths and weddings are never stored here."""

    title = models.CharField(_("Titel"), max_length=255)
    type = models.CharField(_("Art"), max_length=10, choices=EventType, default=EventType.PERSONAL)
    description = models.TextField(_("Beschreibung"), max_length=100_000, blank=True)
    date = DATE
    place = models.CharField(_("Ort"), max_length=500, blank=True, default="", db_default="")
    persons = models.ManyToManyField(
        Person,
        db_table="timeline_event_persons",
        related_name="events",
        blank=True,
        verbose_name=_("Personen"),
    )
    documents = models.ManyToManyField(
        Document,
        db_table="timeline_event_documents",
        related_name="events",
        blank=True,
        verbose_name=_("Briefe und Dokumente"),
    )
    version = models.PositiveIntegerField(_("Fassung"), default=0, editable=False)
    # Bare ids, so that an event outlives the account that wrote it.
    created_by = models.UUIDField(_("angelegt von"), editable=False)
    updated_by = models.UUIDField(_("geändert von"), editable=False)
    updated_at = models.DateTimeField(_("geändert am"), auto_now=True)

    search_heading = ("title",)
    search_body = ("description", "place", "event_date")

    class Meta:
        verbose_name = _("Ereignis")
        verbose_name_plural = _("Ereignisse")
        constraints = [
            DATE.valid_precision("chk_timeline_event_precision_values"),
            models.CheckConstraint(condition=~Q(precision="UNKNOWN"), name="chk_timeline_event_precision"),
            models.CheckConstraint(
                condition=Q(
                    precision="RANGE", event_date_end__isnull=False, event_date_end__gte=F("event_date")
                )
                | (~Q(precision="RANGE") & Q(event_date_end__isnull=True)),
                name="chk_timeline_event_range",
            ),
            models.CheckConstraint(condition=Q(type__in=EventType.values), name="chk_timeline_event_type"),
            visibility_constraint("chk_timeline_event_visibility"),
        ]
        indexes = [
            restricted_index("event_restricted"),
            models.Index(fields=["event_date_sort", "id"], name="event_by_date"),
            wording_index("place", "event_by_place"),
            search_index("event_by_words"),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("timeline:event", args=[self.pk])
