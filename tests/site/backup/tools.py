"""What the tests of backups share."""

import dataclasses
import errno
import hashlib
import io
import json
import os
import shutil
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.utils import timezone
from PIL import Image

from document.models import Scan
from familienarchiv.site.backup.scope import stored_files, stored_models
from familienarchiv.site.backup.tasks import look_after_backups
from tests.factories import make_document
from tests.support import html, text_of

GIGABYTE = 1024**3


def everything():
    rows = {model: sorted(map(repr, model._base_manager.values_list())) for model in stored_models()}
    return rows, {name: stored(name).read_bytes() for name in stored_files()}


def stored(name):
    return Path(default_storage.path(str(name)))


def rewritten(path, change):
    """A copy with valid ZIP checksums, in which `change` has edited the manifest or the members."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(manifest, members)
    copy = path.with_name("changed.zip")
    with zipfile.ZipFile(copy, "w") as archive:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)
    return copy


def run(*command):
    output = io.StringIO()
    call_command(*command, stdout=output, stderr=output)
    return output.getvalue()


def run_failing(*command):
    output = io.StringIO()
    with pytest.raises(CommandError) as caught:
        call_command(*command, stdout=output, stderr=output)
    return output.getvalue() + str(caught.value)


def picture(colour):
    file = ContentFile(b"", name=f"{colour}.png")
    Image.new("RGB", (40, 30), colour).save(file, "PNG")
    return file


def make_scan(colour, title="Brief"):
    """As an upload leaves it, but without the child process that reads the picture."""
    content = picture(colour).file.getvalue()
    sha256 = hashlib.sha256(content).hexdigest()
    name = default_storage.save(f"originals/{sha256[:2]}/{sha256}.png", ContentFile(content))
    return Scan.objects.create(
        document=make_document(title),
        file=name,
        file_name=f"{colour}.png",
        media_type="image/png",
        size=len(content),
        sha256=sha256,
    )


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def rot(path):
    """One bit flips, and the file's size and time stay as they are."""
    before, content = path.stat(), path.read_bytes()
    path.write_bytes(content[:-1] + bytes([content[-1] ^ 1]))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def configure(settings, **changes):
    settings.CONFIG = dataclasses.replace(settings.CONFIG, **changes)


def move_to(settings, data_dir):
    """From here on the commands work on another data folder."""
    data_dir.mkdir(exist_ok=True)
    configure(settings, data_dir=data_dir)
    settings.MEDIA_ROOT = data_dir / "scans"


def empty_the_database():
    call_command("flush", interactive=False)


def set_clock(monkeypatch, time):
    moment = timezone.make_aware(datetime.fromisoformat(time))
    monkeypatch.setattr(timezone, "now", lambda: moment)


def tick(monkeypatch=None, time=None):
    if time:
        set_clock(monkeypatch, time)
    look_after_backups(timestamp=0)


def nightly_files():
    return sorted(settings.CONFIG.backup_dir.glob("*/nightly/*.zip"))


def pooled(sha256):
    (folder,) = settings.CONFIG.backup_dir.glob("*/files")
    return folder / sha256[:2] / sha256


def set_free_space(monkeypatch, free, total=100 * GIGABYTE):
    usage = type(shutil.disk_usage("/"))(total, total - free, free)
    monkeypatch.setattr(shutil, "disk_usage", lambda _path: usage)


def fill_disk_at_sync(monkeypatch, *, under):
    """As a disk does that takes the bytes first and finds no room for them afterwards."""
    real = os.fsync

    def fsync(descriptor):
        paths = [path for path in under.rglob("*") if path.is_file()]
        if any(os.path.samestat(path.stat(), os.fstat(descriptor)) for path in paths):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        real(descriptor)

    monkeypatch.setattr(os, "fsync", fsync)


def warnings_at_home(client):
    return " ".join(map(text_of, html(client.get("/")).select(".backup-warnings")))
