"""How much room the data folder has left, and what somebody is told when there is none."""

import shutil
import tempfile

from django.conf import settings
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError

_NEXT_TO_NOTHING = 1024 * 1024
# PostgreSQL stops altogether when it cannot write its log, which grows by 16 MB at a time.
_KEPT_FOR_DATABASE = 64 * 1024 * 1024


def disk_full() -> DomainError:
    message = _(
        "Die Festplatte des Archivs ist voll, deshalb hat das nicht geklappt. "
        "Wer das Archiv verwaltet, muss Platz schaffen. Versuche es danach noch einmal."
    )
    return DomainError("DISK_FULL", message)


def has_room_for(size: int) -> bool:
    return _free_bytes() >= size + _KEPT_FOR_DATABASE


def has_run_full() -> bool:
    return _free_bytes() < _NEXT_TO_NOTHING


def _free_bytes() -> int:
    return shutil.disk_usage(settings.FILE_UPLOAD_TEMP_DIR or tempfile.gettempdir()).free
