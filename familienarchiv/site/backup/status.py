"""What the admin is told about backups, originals and disks. It never touches the backup disk."""

import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from familienarchiv.account.models import User
from familienarchiv.site.backup.damage import DamagedOriginal, damaged_originals, recheck_rewritten
from familienarchiv.site.backup.state import Disk, Nightly, read_state

OLD = timedelta(days=2)
_LITTLE_BYTES = 1024**3
_AMPLE_BYTES = 50 * 1024**3
# More than a few would hold up the page. The worker sees to the rest.
_RECHECKS = 3


@dataclass(frozen=True)
class BackupStatus:
    nightly: Nightly
    warnings: list[str]
    damaged: list[DamagedOriginal]


def backup_status() -> BackupStatus:
    recheck_rewritten(at_most=_RECHECKS)
    nightly = read_state().nightly
    warnings = [*_about_age(nightly.last_good), *_about_backups(nightly), *_about_disks(nightly)]
    return BackupStatus(nightly, warnings, damaged_originals())


def _about_age(last_good: datetime | None) -> Iterator[str]:
    now = timezone.now()
    if last_good is None:
        if User.objects.filter(created_at__lt=now - OLD).exists():
            yield _("Es gibt noch keine nächtliche Sicherung.")
    elif now - last_good > OLD:
        yield _("Die letzte gute Sicherung ist %(days)d Tage alt.") % {"days": (now - last_good).days}
    elif last_good - now > timedelta(hours=1):
        yield _("Die letzte Sicherung trägt ein Datum in der Zukunft. Geht die Uhr des Rechners richtig?")


def _about_backups(nightly: Nightly) -> Iterator[str]:
    if nightly.failure:
        yield _("Die letzte Sicherung ist nicht gelungen. %(cause)s") % {"cause": nightly.failure.message}
    if count := len(nightly.damaged_backups):
        yield ngettext(
            "%(count)d ältere Sicherung ist beschädigt. Die Festplatte könnte einen Fehler haben.",
            "%(count)d ältere Sicherungen sind beschädigt. Die Festplatte könnte einen Fehler haben.",
            count,
        ) % {"count": count}


def _about_disks(nightly: Nightly) -> Iterator[str]:
    with suppress(OSError):
        usage = shutil.disk_usage(settings.CONFIG.data_dir)
        if _is_nearly_full(Disk(free=usage.free, total=usage.total)):
            message = _("Die Festplatte des Archivs ist fast voll: Nur noch %(free)s sind frei.")
            yield message % {"free": filesizeformat(usage.free)}
    if nightly.own_disk and _is_nearly_full(nightly.own_disk):
        message = _("Die Festplatte mit den Sicherungen ist fast voll: Nur noch %(free)s sind frei.")
        yield message % {"free": filesizeformat(nightly.own_disk.free)}


def _is_nearly_full(disk: Disk) -> bool:
    enough = min(max(disk.total // 10, _LITTLE_BYTES), _AMPLE_BYTES)
    return disk.total > 0 and disk.free < enough
