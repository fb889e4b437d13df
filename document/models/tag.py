from django.db import models
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.models import Record
from familienarchiv.base.visibility import ForReaders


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

    # A tag's name can give away what only restricted letters are about.
    for_readers = ForReaders(
        only="""EXISTS (
            SELECT FROM {schema}.document_document_tags link
            JOIN {schema}.document_document tagged ON tagged.id = link.document_id
            WHERE link.tag_id = own.id AND tagged.visibility = 'FAMILY'
        )"""
    )

    class Meta:
        verbose_name = _("Schlagwort")
        verbose_name_plural = _("Schlagwörter")
        constraints = [models.UniqueConstraint(Lower("name"), name="unique_tag_name")]

    def __str__(self) -> str:
        return self.name
