"""What a backup holds: how much, whose archive, and which of its files are not as they should be."""

from collections.abc import Collection
from itertools import islice

from django.db.models import Model
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from document.models import Document, Scan
from familienarchiv.account.models import Change, User
from familienarchiv.site.backup.identity import stored_archive_id
from familienarchiv.site.backup.manifest import Manifest
from familienarchiv.site.backup.originals import Fault
from familienarchiv.site.backup.read import Backup
from familienarchiv.site.backup.rows import originals_in, rows_in
from geschichte.models import Geschichte
from person.models import Person
from timeline.models import TimelineEvent

_FAMILY_DATA: tuple[type[Model], ...] = (Person, Document, TimelineEvent, Geschichte)
_KEPT_FOR_LONG: tuple[type[Model], ...] = (User, Change, *_FAMILY_DATA)
_SAMPLE = 1000


def is_empty(manifest: Manifest) -> bool:
    return not any(_count(manifest, model) for model in _FAMILY_DATA)


def describe(manifest: Manifest) -> str:
    text = _(
        "Stand: %(date)s. Personen: %(persons)s, Dokumente: %(documents)s, Scans: %(scans)s, "
        "Ereignisse: %(events)s, Geschichten: %(stories)s, Zugänge: %(users)s."
    )
    return text % {
        "date": formats.date_format(timezone.localtime(manifest.created_at), "DATETIME_FORMAT"),
        "persons": _count(manifest, Person),
        "documents": _count(manifest, Document),
        "scans": _count(manifest, Scan),
        "events": _count(manifest, TimelineEvent),
        "stories": _count(manifest, Geschichte),
        "users": _count(manifest, User),
    }


def is_of_this_archive(backup: Backup) -> bool:
    """The id alone cannot say: 0.1.0 wrote none, and a data folder keeps it when its database is lost."""
    if backup.manifest.archive_id not in (None, stored_archive_id()):
        return False
    has_records = False
    for model in _KEPT_FOR_LONG:
        ids = [pk for (pk,) in islice(rows_in(backup, model._meta.db_table, "id"), _SAMPLE)]
        if model._base_manager.filter(pk__in=ids).exists():
            return True
        has_records = has_records or bool(ids)
    return not has_records


def faults_in(backup: Backup, damaged: Collection[str] = ()) -> dict[str, list[str]]:
    """Lines by file, for originals that were not intact when saved, and for any `damaged` since."""
    files = backup.manifest.files
    faults: dict[str, list[str]] = {}
    for original in originals_in(backup):
        if original.name in damaged or files.get(original.name) != original.sha256:
            fault = Fault.CHANGED if original.name in files else Fault.MISSING
            faults.setdefault(original.name, []).append(original.describe(fault.label))
    for name in damaged:
        faults.setdefault(name, [f"{Fault.CHANGED.label}: {name}"])
    return faults


def _count(manifest: Manifest, model: type[Model]) -> int:
    table = manifest.tables.get(model._meta.db_table)
    return table.rows if table else 0
