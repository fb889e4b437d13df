"""Makes the images that pages are shown with. This is the job worker's part of an upload."""

import logging
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage

from document.models import Page, Scan
from document.scanning import isolated
from document.scanning.limits import PREVIEW_SIZES, Fault, ScanError

logger = logging.getLogger(__name__)


@contextmanager
def original_path(scan: Scan) -> Iterator[Path]:
    """The child process needs a path. From a storage that has none, the file is copied."""
    with scan.file.storage.open(scan.file.name or "") as file:
        if isinstance(default_storage, FileSystemStorage):
            yield Path(scan.file.path)
            return
        with tempfile.NamedTemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as copy:
            shutil.copyfileobj(file, copy)
            copy.flush()
            yield Path(copy.name)


def make_previews(*, scan_id: uuid.UUID | str) -> None:
    """Page by page, so that after a restart it carries on where it stopped."""
    scan = Scan.objects.filter(pk=scan_id).first()
    if scan is None:
        return
    waiting = scan.pages.filter(width=0, fault="")
    try:
        with (
            original_path(scan) as original,
            tempfile.TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as scratch,
        ):
            while page := waiting.first():
                Page.objects.filter(pk=page.pk).update(**_previews(scan, page, original, Path(scratch)))
    except OSError:
        logger.exception("The storage failed while making previews of scan %s", scan.pk)
        waiting.update(fault=Fault.STORAGE)


def _previews(scan: Scan, page: Page, original: Path, scratch: Path) -> dict[str, object]:
    try:
        width, height = isolated.write_previews(original, scan.media_type, page.index_in_scan, scratch)
    except ScanError as error:
        return {"fault": error.fault}
    columns: dict[str, object] = {"width": width, "height": height}
    for size in PREVIEW_SIZES:
        with (scratch / f"{size}.jpg").open("rb") as preview:
            name = f"previews/{page.pk.hex[:2]}/{page.pk}-{size}.jpg"
            columns[size] = default_storage.save(name, File(preview))
    return columns
