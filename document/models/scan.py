from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from document.models.document import Document
from document.scanning import recordings
from familienarchiv.base.models import Record

IS_WAITING = models.Q(width=0, fault="")
#: A photo that is shown with quick previews, and has no large one yet.
IS_DRAFT = models.Q(width__gt=0, large="") & ~models.Q(screen="")
#: Of scans. A recording has no pages.
IS_RECORDING = models.Q(media_type__in=tuple(recordings.EXTENSIONS))


class Scan(Record):
    """An uploaded file, byte for byte. Scans with the same content share one file in the storage."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="scans", verbose_name=_("Dokument"))
    file = models.FileField(_("Original"), max_length=255)
    file_name = models.CharField(_("Dateiname"), max_length=255)
    media_type = models.CharField(_("Dateiformat"), max_length=40)
    size = models.PositiveBigIntegerField(_("Größe in Bytes"))
    sha256 = models.CharField(_("Prüfsumme (SHA-256)"), max_length=64, db_index=True)
    #: Which `Page.index_in_scan` the file holds, removed ones too. NULL until somebody needs to know.
    page_indexes = models.JSONField(_("Seiten in der Datei"), null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("Scan")
        verbose_name_plural = _("Scans")
        constraints = [models.UniqueConstraint(fields=["document", "sha256"], name="unique_scan_in_document")]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("document:detail", args=[self.document_id])

    @property
    def is_recording(self) -> bool:
        return self.media_type in recordings.EXTENSIONS


class Page(Record):
    """Previews and their size are upright by EXIF; `rotation` is applied on top when they are served."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="pages", verbose_name=_("Dokument"))
    scan = models.ForeignKey(Scan, models.CASCADE, related_name="pages", verbose_name=_("Scan"))
    index_in_scan = models.PositiveIntegerField(_("Stelle in der Datei"), default=0)
    position = models.PositiveIntegerField(_("Stelle im Dokument"))
    rotation = models.PositiveSmallIntegerField(_("Drehung im Uhrzeigersinn"), default=0)
    width = models.PositiveIntegerField(_("Breite"), default=0)
    height = models.PositiveIntegerField(_("Höhe"), default=0)
    thumbnail = models.FileField(_("Kleine Vorschau"), max_length=255, blank=True)
    screen = models.FileField(_("Vorschau"), max_length=255, blank=True)
    large = models.FileField(_("Große Vorschau"), max_length=255, blank=True)
    #: A `scanning.limits.Fault`, where no preview could be made.
    fault = models.CharField(_("Fehler"), max_length=20, blank=True)
    #: The file breaks off within this page, and the previews show it as far as it goes.
    cut_off = models.BooleanField(_("unvollständig"), default=False, db_default=False)
    #: As in `scanning.crop`. Previews, their size and the regions of the text are those of the crop.
    corners = models.JSONField(_("Zuschnitt"), null=True, blank=True, editable=False)
    #: Corners of a sheet that was found, but not surely enough to crop to it unasked.
    proposal = models.JSONField(_("Vorgeschlagener Zuschnitt"), null=True, blank=True, editable=False)
    uncropped = models.FileField(
        _("Vorschau ohne Zuschnitt"), max_length=255, blank=True, db_default="", editable=False
    )
    #: Only a new page is searched for its sheet, and only once.
    seeks_sheet = models.BooleanField(
        _("Blatt wird gesucht"), default=False, db_default=False, editable=False
    )
    blank = models.BooleanField(_("leer"), default=False, db_default=False, editable=False)
    #: "1" or "2" for the halves of a double page, "21" for the first half of the second, and so on.
    #: A letter for one of several photos that lay on a scan.
    half = models.CharField(_("Hälfte"), max_length=4, blank=True, db_default="", editable=False)
    #: It waits for `services.examining`.
    seeks_faces = models.BooleanField(
        _("Gesichter werden gesucht"), default=False, db_default=False, editable=False
    )
    #: The corners of each, where several photos seem to lie on the page and no curator has decided yet.
    prints = models.JSONField(_("Einzelne Fotos"), null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("Seite")
        verbose_name_plural = _("Seiten")
        ordering = ["position", "created_at", "index_in_scan"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(rotation__in=[0, 90, 180, 270]), name="chk_page_rotation"
            )
        ]
        indexes = [
            models.Index(fields=["created_at"], condition=models.Q(seeks_faces=True), name="page_seeks_faces")
        ]

    def __str__(self) -> str:
        return f"{self.scan.file_name} ({self.index_in_scan + 1})"

    def get_absolute_url(self) -> str:
        return reverse("document:detail", args=[self.document_id])
