"""What belongs in a backup: every installed app's tables and every stored file, with few exceptions."""

from collections.abc import Iterable, Iterator

from django.apps import apps
from django.core.files.storage import default_storage
from django.db.models import Model

# Logins, failed logins and queued jobs belong to the running installation, not to the family.
TRANSIENT_APPS = {"sessions", "axes", "procrastinate"}


def stored_models(models: Iterable[type[Model]] | None = None) -> list[type[Model]]:
    return [
        model
        for model in (apps.get_models(include_auto_created=True) if models is None else models)
        if model._meta.managed and not model._meta.proxy and model._meta.app_label not in TRANSIENT_APPS
    ]


def stored_files(folder: str = "") -> Iterator[str]:
    """Also files that no row names: the history may bring back the record they belong to."""
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (folder + name for name in sorted(files))
    for name in sorted(folders):
        if name != "lost+found":
            yield from stored_files(f"{folder}{name}/")
