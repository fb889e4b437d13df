"""Gives each scan in a folder or ZIP file to the document whose Signatur is in its name."""

import hashlib
import io
import uuid
from collections import Counter
from pathlib import Path, PurePosixPath
from typing import IO, Protocol

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from document.catalogue.signatures import Signatures
from document.models import Document, Scan
from document.scanning.limits import MAX_MEGABYTES, Fault, ScanError, media_type
from document.services.scans import add_scan
from familienarchiv.account.models import Change, User
from familienarchiv.account.services import history
from familienarchiv.base.archives import MB, Archive, is_clutter
from familienarchiv.base.errors import DomainError
from familienarchiv.base.locks import lock
from familienarchiv.base.report import Progress, no_progress
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.base.text import natural_key

MAX_ZIP_BYTES = 4096 * MB


class Files(Protocol):
    sizes: dict[str, int]

    def read(self, name: str) -> bytes: ...


class Folder:
    def __init__(self, root: Path) -> None:
        self._root = root
        paths = {path.relative_to(root).as_posix(): path for path in root.rglob("*") if path.is_file()}
        self.sizes = {name: path.stat().st_size for name, path in paths.items() if not is_clutter(name)}

    def read(self, name: str) -> bytes:
        try:
            return (self._root / name).read_bytes()
        except OSError as error:
            raise DomainError("UNREADABLE_FILE", _("Die Datei lässt sich nicht öffnen.")) from error


def import_scans(
    *,
    actor: User | None,
    file: IO[bytes],
    file_name: str,
    dry_run: bool = False,
    progress: Progress = no_progress,
) -> SheetReport:
    """From a ZIP file."""
    files = Archive(file, max_bytes=MAX_ZIP_BYTES)
    return import_scan_files(actor=actor, files=files, name=file_name, dry_run=dry_run, progress=progress)


@transaction.atomic
def import_scan_files(
    *, actor: User | None, files: Files, name: str, dry_run: bool = False, progress: Progress = no_progress
) -> SheetReport:
    """A file that fits no document or is no scan is reported, and the others go through."""
    if not dry_run:
        lock("scans")
    report = SheetReport(Counter(scans=0), Counter(documents=0))
    documents = dict(Document.objects.exclude(signature="").values_list("signature", "pk"))
    signatures, known, touched = Signatures(documents), _known_scans(), set()
    stems = {path: str(PurePosixPath(path).with_suffix("")) for path in files.sizes}
    report.preview.row_count = len(stems)
    for done, path in enumerate(sorted(stems, key=lambda path: (natural_key(stems[path]), path))):
        progress(done, len(stems))
        shown = path.encode(errors="replace").decode()
        try:
            signature = _only(signatures.in_path(stems[path]))
            content = _content(files, path)
            key = (documents[signature], hashlib.sha256(content).hexdigest())
            if key in known:
                continue
            if not dry_run:
                add_scan(actor=actor, document_id=key[0], file=File(io.BytesIO(content), path))
        except DomainError as error:
            report.warn(shown, error.message)
            continue
        known.add(key)
        touched.add(signature)
        report.created["scans"] += 1
        report.show({_("Datei"): shown, _("Signatur"): signature})
    report.updated["documents"] = len(touched)
    if not dry_run:
        history.record_import(actor, name, report)
    return report


def _only(signatures: list[str]) -> str:
    if not signatures:
        raise DomainError("DOCUMENT_NOT_FOUND", _("Im Namen der Datei steht keine Signatur aus dem Archiv."))
    if len(signatures) > 1:
        message = _("Der Name der Datei passt auf mehrere Signaturen: %(signatures)s. Bitte benenne sie um.")
        raise DomainError("VALIDATION_ERROR", message % {"signatures": ", ".join(signatures)})
    return signatures[0]


def _content(files: Files, path: str) -> bytes:
    if files.sizes[path] > MAX_MEGABYTES * MB:
        raise ScanError(Fault.TOO_LARGE)
    content = files.read(path)
    media_type(content[:1024])
    return content


def _known_scans() -> set[tuple[uuid.UUID, str]]:
    """Those that documents have, and those that somebody has removed from them."""
    removed = Change.objects.filter(action="DELETED", subject_type=Scan._meta.label_lower)
    return set(Scan.objects.values_list("document_id", "sha256")) | {
        (uuid.UUID(scan["document_id"]), scan["sha256"]) for scan in removed.values_list("before", flat=True)
    }
