"""Makes the images that pages are shown with. This is the job worker's part of an upload."""

import logging
import tempfile
import uuid
from pathlib import Path

from django.conf import settings

from document.models import Page, Scan
from document.queries.pages import original_path
from document.scanning import isolated
from document.scanning.limits import PREVIEW_SIZES, Fault, ScanError
from document.services.jobs import queue_previews
from document.services.stored_files import put

__all__ = ["make_previews", "original_path"]

logger = logging.getLogger(__name__)


def make_previews(*, scan_id: uuid.UUID | str, at_most: int | None = None) -> None:
    """Page by page, so that after a restart it carries on where it stopped.

    After `at_most` pages the rest is queued anew: a long file lets others pass, and uses up no attempts.
    """
    scan = Scan.objects.filter(pk=scan_id).first()
    if scan is None:
        return
    waiting, done = scan.pages.filter(width=0, fault=""), 0
    try:
        with (
            original_path(scan) as original,
            tempfile.TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as scratch,
        ):
            while page := waiting.first():
                if done == at_most:
                    queue_previews(scan.pk)
                    return
                Page.objects.filter(pk=page.pk).update(**_previews(scan, page, original, Path(scratch)))
                done += 1
    except OSError as error:
        logger.exception("The storage failed while making previews of scan %s", scan.pk)
        waiting.update(fault=Fault.MISSING if isinstance(error, FileNotFoundError) else Fault.STORAGE)


def _previews(scan: Scan, page: Page, original: Path, scratch: Path) -> dict[str, object]:
    try:
        columns = isolated.prepare_page(original, scan.media_type, page.index_in_scan, scratch)._asdict()
    except ScanError as error:
        if error.fault == Fault.INTERRUPTED:
            raise  # The queue tries again.
        return {"fault": error.fault}
    for size in PREVIEW_SIZES:
        columns[size] = put(f"previews/{page.pk.hex[:2]}/{page.pk}-{size}.jpg", scratch / f"{size}.jpg")
    return columns
