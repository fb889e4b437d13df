"""Compares the stored originals with the checksums taken when they came in."""

import re
import uuid
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.core.files.storage import default_storage
from django.db.models import TextChoices
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from document.models import Scan
from familienarchiv.site.backup.manifest import checksum

# originals/52/52c9…de58.jpg
_NAMED_BY_CHECKSUM = re.compile(r"originals/../([0-9a-f]{64})\.[a-z0-9]+")


class Fault(TextChoices):
    CHANGED = "CHANGED", gettext_lazy("Verändert")
    MISSING = "MISSING", gettext_lazy("Fehlt")
    UNREADABLE = "UNREADABLE", gettext_lazy("Nicht lesbar")


@dataclass(frozen=True)
class Original:
    #: In the storage. Several documents may share one file.
    name: str
    sha256: str
    size: int
    file_name: str
    document_id: uuid.UUID
    title: str

    @property
    def url(self) -> str:
        return reverse("document:detail", args=[self.document_id])

    def describe(self, heading: object) -> str:
        letter = _("zu „%(title)s“") % {"title": self.title}
        return f"{heading}: {self.file_name} ({letter}, {self.url}, {self.name})"


def originals(names: Iterable[str] | None = None) -> list[Original]:
    scans = Scan.objects.all() if names is None else Scan.objects.filter(file__in=list(names))
    columns = ("file", "sha256", "size", "file_name", "document_id", "document__title")
    return [Original(*row) for row in scans.order_by("file", "created_at").values_list(*columns)]


def checksum_in_name(name: str) -> str | None:
    """The original of a deleted letter has no row, but its name still says what it should hold."""
    match = _NAMED_BY_CHECKSUM.fullmatch(name)
    return match[1] if match else None


def fault_of(original: Original) -> Fault | None:
    try:
        with default_storage.open(original.name) as content:
            return None if checksum(content) == original.sha256 else Fault.CHANGED
    except FileNotFoundError:
        return Fault.MISSING
    except OSError:
        return Fault.UNREADABLE


def faults_in_originals() -> Iterator[str]:
    for original in originals():
        if fault := fault_of(original):
            yield original.describe(fault.label)
