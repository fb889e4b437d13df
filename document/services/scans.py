"""Takes in originals. Their previews are made by the job worker."""

import hashlib
import re
import tempfile
import unicodedata
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from document.models import Document, Page, Scan
from document.queries.documents import get_document
from document.scanning import isolated
from document.scanning.limits import EXTENSIONS, MAX_MEGABYTES, Fault, ScanError, media_type
from document.services.documents import DocumentValues, create_document
from document.services.jobs import queue_previews
from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import DomainError
from familienarchiv.base.locks import lock

_CHUNK = 1024 * 1024
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


@dataclass(frozen=True)
class CheckedScan:
    path: Path
    file_name: str
    media_type: str
    size: int
    sha256: str
    page_count: int


@contextmanager
def checked_scan(file: "IO[bytes] | File[bytes]") -> Iterator[CheckedScan]:
    """A local copy of a file that is a scan within the limits; else a `ScanError`. It stores nothing."""
    file.seek(0)
    kind = media_type(file.read(1024))
    size = file.seek(0, 2)
    if size > MAX_MEGABYTES * 1024 * 1024:
        raise ScanError(Fault.TOO_LARGE)
    file.seek(0)
    digest = hashlib.sha256()
    with tempfile.NamedTemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as copy:
        while chunk := file.read(_CHUNK):
            digest.update(chunk)
            copy.write(chunk)
        copy.flush()
        path = Path(copy.name)
        name = _file_name(file) or f"scan.{EXTENSIONS[kind]}"
        yield CheckedScan(path, name, kind, size, digest.hexdigest(), isolated.count_pages(path, kind))


def add_scan(*, actor: User | None, document_id: uuid.UUID | str, file: "IO[bytes] | File[bytes]") -> Scan:
    """Appends the file's pages. The same content twice in one document is `SCAN_DUPLICATE_CONFLICT`."""
    with checked_scan(file) as checked, transaction.atomic():
        document = get_document(document_id, for_update=True)
        if document.scans.filter(sha256=checked.sha256).exists():
            raise _duplicate(_("Genau diese Datei gehört schon zu diesem Dokument."))
        return _store(actor, document, checked)


def add_scan_as_document(*, actor: User | None, file: "IO[bytes] | File[bytes]") -> Scan:
    """A new document, named after the file. Content that is anywhere in the archive is refused."""
    with checked_scan(file) as checked, transaction.atomic():
        lock(f"scan {checked.sha256}")
        if holder := Document.objects.filter(scans__sha256=checked.sha256).only("title").first():
            message = _("Genau diese Datei liegt schon im Archiv, bei „%(title)s“.")
            raise _duplicate(message % {"title": holder.title})
        title = " ".join(PurePosixPath(checked.file_name).stem.replace("_", " ").split())
        document = create_document(actor=actor, values=DocumentValues(title=title or checked.file_name))
        return _store(actor, document, checked)


def _store(actor: User | None, document: Document, checked: CheckedScan) -> Scan:
    scan = document.scans.create(
        file=_store_original(checked),
        file_name=checked.file_name,
        media_type=checked.media_type,
        size=checked.size,
        sha256=checked.sha256,
    )
    last = document.pages.aggregate(last=Max("position"))["last"] or 0
    Page.objects.bulk_create(
        Page(document=document, scan=scan, index_in_scan=index, position=last + index + 1)
        for index in range(checked.page_count)
    )
    history.record_created(actor, scan)
    queue_previews(scan.pk)
    return scan


def _store_original(checked: CheckedScan) -> str:
    name = f"originals/{checked.sha256[:2]}/{checked.sha256}.{EXTENSIONS[checked.media_type]}"
    if default_storage.exists(name):
        with default_storage.open(name) as stored:
            if hashlib.file_digest(stored, "sha256").hexdigest() == checked.sha256:
                return name
    with checked.path.open("rb") as content:
        return default_storage.save(name, File(content))


def _file_name(file: object) -> str:
    name = re.split(r"[/\\]", str(getattr(file, "name", None) or ""))[-1]
    return _UNPRINTABLE.sub("", unicodedata.normalize("NFC", name)).strip()[-255:]


def _duplicate(message: str) -> DomainError:
    return DomainError("SCAN_DUPLICATE_CONFLICT", message, field="file")
