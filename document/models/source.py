from django.db import models
from django.utils.translation import gettext_lazy as _

from document.models.document import Document
from familienarchiv.base.models import Record
from familienarchiv.base.visibility import ForReaders


class DocumentSource(Record):
    """The row of a list that a document came from. A field that now differs from `values` was edited.

    It outlives its document, so that the next import does not bring back what was deleted.
    """

    document = models.OneToOneField(
        Document, models.SET_NULL, null=True, blank=True, related_name="source", verbose_name=_("Dokument")
    )
    origin = models.CharField(_("Liste"), max_length=200, blank=True)
    signature = models.CharField(_("Signatur in der Liste"), max_length=100, blank=True)
    keys = models.JSONField(_("Merkmale der Zeile"), default=list, blank=True)
    values = models.JSONField(_("Importierte Werte"), default=dict, blank=True)

    is_import_record = True
    for_readers = ForReaders(only="false")

    class Meta:
        verbose_name = _("Herkunft eines Dokuments")
        verbose_name_plural = _("Herkunft der Dokumente")

    def __str__(self) -> str:
        return f"{self.origin} {self.signature}"
