from django.db import models
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.models import Record
from familienarchiv.base.visibility import ForReaders
from person.models.person import Person

#: The sources of the rows that remember a tree's other records and its media. Their key is the tree's source.
RECORDS_OF, MEDIA_OF = "records:", "media:"


class PersonSource(Record):
    """Where an import found a person, and what it wrote. A field that now differs from that was edited.

    It outlives its person, so that the next import does not bring back somebody who was deleted.
    """

    person = models.ForeignKey(
        Person, models.SET_NULL, null=True, blank=True, related_name="sources", verbose_name=_("Person")
    )
    source = models.CharField(_("Quelle"), max_length=100)
    key = models.CharField(_("Kennung in der Quelle"), max_length=600)
    values = models.JSONField(_("Importierte Werte"), default=dict, blank=True)

    is_import_record = True
    for_readers = ForReaders(only="false")

    class Meta:
        verbose_name = _("Herkunft einer Person")
        verbose_name_plural = _("Herkunft der Personen")
        constraints = [models.UniqueConstraint(fields=["source", "key"], name="unique_person_source")]

    def __str__(self) -> str:
        return f"{self.source} {self.key}"
