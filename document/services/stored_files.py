"""Puts originals and previews into the storage, whole or not at all."""

import hashlib
import os
import uuid
from pathlib import Path

from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage


def is_intact(name: str, sha256: str) -> bool:
    try:
        with default_storage.open(name) as stored:
            return hashlib.file_digest(stored, "sha256").hexdigest() == sha256
    except OSError:
        return False


def put(name: str, source: Path) -> str:
    """In place of whatever has that name. Gives the name under which it is stored."""
    with source.open("rb") as content:
        if not isinstance(default_storage, FileSystemStorage):
            default_storage.delete(name)
            return default_storage.save(name, File(content))
        unfinished = f"{name}.{uuid.uuid4().hex}.part"
        try:
            written = Path(default_storage.path(default_storage.save(unfinished, File(content))))
            with written.open("rb") as file:
                os.fsync(file.fileno())
            written.replace(default_storage.path(name))
        finally:
            default_storage.delete(unfinished)
    return name
