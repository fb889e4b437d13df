"""The stored files' part in a restore. An intact file is never given up for a damaged one."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.core.files.storage import default_storage

from familienarchiv.site.backup.originals import checksum_in_name
from familienarchiv.site.backup.read import Backup
from familienarchiv.site.backup.rows import originals_in
from familienarchiv.site.backup.scope import store, stored_checksum


class FileRestore:
    def __init__(self, backup: Backup, damaged: Collection[str]) -> None:
        self._backup = backup
        self._files = {name: sha256 for name, sha256 in backup.manifest.files.items() if name not in damaged}
        self._upload_checksums = {original.name: original.sha256 for original in originals_in(backup)}
        self._differing: list[str] = []
        self.added: list[str] = []

    @contextmanager
    def removing_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            for name in self.added:
                default_storage.delete(name)
            raise

    def add_absent(self) -> None:
        for name, sha256 in self._files.items():
            if not default_storage.exists(name):
                self.added.append(name)
                self._store(name)
            elif stored_checksum(name) != sha256 and self._right_checksum(name) == sha256:
                self._differing.append(name)

    def replace_differing(self) -> None:
        for name in self._differing:
            self._store(name)

    def remove_surplus(self, *, among: Collection[str]) -> None:
        manifest = self._backup.manifest
        for name in set(among) - manifest.files.keys() - set(manifest.missing_files):
            default_storage.delete(name)

    def is_intact(self, name: str) -> bool:
        found = stored_checksum(name)
        return found is not None and self._right_checksum(name) in (None, found)

    def _right_checksum(self, name: str) -> str | None:
        uploaded = self._upload_checksums.get(name) or checksum_in_name(name)
        return uploaded or self._backup.manifest.files.get(name)

    def _store(self, name: str) -> None:
        with self._backup.open_file(name) as content:
            store(name, content)
