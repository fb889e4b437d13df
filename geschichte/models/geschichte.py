from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models
from django.db.models import Q
from django.db.models.functions import Concat
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from document.models import Document
from familienarchiv.account.models import User
from familienarchiv.base.models import Record
from familienarchiv.base.search.models import Searchable, search_index
from familienarchiv.base.visibility import as_reader
from geschichte.hidden import for_audience
from geschichte.text.tree import plain_text
from person.models import Person

MAX_TITLE_LENGTH = 255
MENTIONED_IDS = models.Func(
    Concat("body", "item_notes"), function="mentioned_person_ids", output_field=ArrayField(models.TextField())
)


class GeschichteType(models.TextChoices):
    STORY = "STORY", _("Geschichte")
    JOURNEY = "JOURNEY", _("Lesereise")


class GeschichteStatus(models.TextChoices):
    DRAFT = "DRAFT", _("Entwurf")
    PUBLISHED = "PUBLISHED", _("veröffentlicht")


class Geschichte(Searchable, Record):
    title = models.CharField(_("Titel"), max_length=MAX_TITLE_LENGTH)
    type = models.CharField(_("Art"), max_length=10, choices=GeschichteType, default=GeschichteType.STORY)
    status = models.CharField(
        _("Stand"), max_length=10, choices=GeschichteStatus, default=GeschichteStatus.DRAFT
    )
    #: In the format of `geschichte.text`. For a Lesereise, the introduction.
    body = models.TextField(_("Text"), blank=True)
    persons = models.ManyToManyField(
        Person, related_name="geschichten", blank=True, verbose_name=_("Personen")
    )
    documents = models.ManyToManyField(
        Document, related_name="geschichten", blank=True, verbose_name=_("Dokumente")
    )
    author = models.ForeignKey(
        User, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("erzählt von")
    )
    published_at = models.DateTimeField(_("veröffentlicht am"), null=True, blank=True, editable=False)
    #: A copy of the notes that readers see, for search and mentions. The item services keep it.
    item_notes = models.TextField(_("Anmerkungen der Stationen"), blank=True, editable=False)

    search_heading = ("title",)
    search_body = ("body", "item_notes")

    class Meta:
        verbose_name = _("Geschichte")
        verbose_name_plural = _("Geschichten")
        constraints = [
            models.CheckConstraint(condition=Q(type__in=GeschichteType.values), name="chk_geschichte_type"),
            models.CheckConstraint(
                condition=Q(status__in=GeschichteStatus.values), name="chk_geschichte_status"
            ),
        ]
        indexes = [search_index("geschichte_by_words"), GinIndex(MENTIONED_IDS, name="geschichte_by_mention")]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("geschichte:detail", args=[self.pk])

    @staticmethod
    def readable(text: str) -> str:
        """One index serves everybody, so it holds what readers see."""
        with as_reader():
            return plain_text(for_audience(text) if "bild:" in text else text)

    @property
    def is_journey(self) -> bool:
        return self.type == GeschichteType.JOURNEY

    @property
    def is_draft(self) -> bool:
        return self.status == GeschichteStatus.DRAFT

    @property
    def author_name(self) -> str:
        return self.author.display_name if self.author else ""
