from django.db import models
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.models import Record


class TagColour(models.TextChoices):
    GREY = "grey", _("Grau")
    RED = "red", _("Rot")
    OCHRE = "ochre", _("Ocker")
    GREEN = "green", _("Grün")
    BLUE = "blue", _("Blau")
    VIOLET = "violet", _("Violett")


class Tag(Record):
    name = models.CharField(_("Name"), max_length=100)
    colour = models.CharField(_("Farbe"), max_length=10, choices=TagColour, default=TagColour.GREY)

    class Meta:
        verbose_name = _("Schlagwort")
        verbose_name_plural = _("Schlagwörter")
        constraints = [models.UniqueConstraint(Lower("name"), name="unique_tag_name")]

    def __str__(self) -> str:
        return self.name
