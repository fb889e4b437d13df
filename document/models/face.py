import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from document.models.scan import Page
from familienarchiv.base.models import Record
from familienarchiv.base.visibility import ForReaders
from person.models import Person


class Face(Record):
    """A frame on a page. Its person counts only while they are among the document's `shown_persons`."""

    page = models.ForeignKey(Page, models.CASCADE, related_name="faces", verbose_name=_("Seite"))
    #: Left, top, right and bottom, as in `photos.frames`.
    frame = models.JSONField(_("Rahmen"))
    person = models.ForeignKey(
        Person, models.SET_NULL, null=True, blank=True, related_name="faces", verbose_name=_("Person")
    )
    asked = models.BooleanField(_("Wer ist das?"), default=False)
    #: What a photo program called the face, until somebody is linked.
    name_in_file = models.CharField(_("Name in der Datei"), max_length=200, blank=True)

    # The name in the file may be that of a restricted person.
    for_readers = ForReaders(only="own.person_id IS NOT NULL OR own.asked", columns={"name_in_file": "''"})
    #: Most are the worker's, and keep no import from being taken back. A curator's work has its own lines.
    holds_nothing = True

    class Meta:
        verbose_name = _("Gesicht")
        verbose_name_plural = _("Gesichter")
        indexes = [models.Index(fields=["page"], condition=models.Q(asked=True), name="face_asked")]

    def __str__(self) -> str:
        return gettext("Gesicht auf %(page)s") % {"page": self.page}

    def get_absolute_url(self) -> str:
        return reverse("document:detail", args=[self.page.document_id])

    @property
    def history_owners(self) -> tuple[uuid.UUID, ...]:
        return self.page.document_id, self.page.scan_id
