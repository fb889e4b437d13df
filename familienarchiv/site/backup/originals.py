"""Compares the stored originals with the checksums taken when they came in."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from document.models import Scan
from familienarchiv.site.backup.manifest import checksum


def faults_in_originals() -> Iterator[str]:
    for scan in Scan.objects.order_by("file").iterator():
        if fault := _fault(scan):
            yield f"{fault}: {scan.file_name} ({scan.file.name}, {scan.get_absolute_url()})"


def _fault(scan: Scan) -> str | None:
    try:
        with scan.file.open("rb") as content:
            return None if checksum(content) == scan.sha256 else _("Verändert")
    except FileNotFoundError:
        return _("Fehlt")
    except OSError:
        return _("Nicht lesbar")
