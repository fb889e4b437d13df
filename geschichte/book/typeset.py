"""Makes the PDF. Typst sees one folder with the template, the data and the images, and imports no package."""

import errno
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO

import psutil
from django.conf import settings
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _
from PIL import Image

from document.queries.pages import PageRef, open_page_image
from familienarchiv.base.disk_space import disk_full
from familienarchiv.base.errors import DomainError
from geschichte.book.atlas import drawing_of
from geschichte.book.manuscript import Manuscript
from person.portraits import small_portrait

_TEMPLATE, _PRESS = Path(__file__).with_name("book.typ"), Path(__file__).with_name("press.py")
_FONTS = ("literata", "noto-serif")
_SHARE_OF_IMAGES = 30
_MOST_MEMORY = 2 * 1024**3
_LOOK_SECONDS = 0.05
_PORTRAIT_PIXELS = (240, 300)


def typeset(manuscript: Manuscript, progress: Callable[[int], None] = lambda percent: None) -> IO[bytes]:
    """A temporary file, which is gone once it is closed."""
    with tempfile.TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as name:
        folder = Path(name)
        for done, (file_name, page) in enumerate(manuscript.images.items(), 1):
            _write_image(page, (folder / file_name).with_suffix(".jpg"))
            progress(_SHARE_OF_IMAGES * done // len(manuscript.images))
        for name in filter(None, (person["portrait"] for person in manuscript.data["persons"])):
            _write_portrait(name, folder / name)
        progress(_SHARE_OF_IMAGES)
        (folder / "book.json").write_text(manuscript.json, encoding="utf-8")
        if atlas := manuscript.data.get("map"):
            drawing = drawing_of(atlas, manuscript.data["language"])
            (folder / "map.svg").write_text(drawing, encoding="utf-8")
        shutil.copyfile(_TEMPLATE, folder / _TEMPLATE.name)
        _run_press(folder)
        return (folder / "book.pdf").open("rb")


def too_large() -> DomainError:
    message = _(
        "Für ein einzelnes Buch ist das zu viel. Auf mehrere Geschichten oder Lesereisen verteilt, "
        "lässt es sich in Bänden setzen."
    )
    return DomainError("BOOK_TOO_LARGE", message)


def _run_press(folder: Path) -> None:
    fonts = [settings.CONFIG.resource_dir / "static" / "vendor" / font for font in _FONTS]
    command: list[str | Path] = [sys.executable, "-P", _PRESS, folder, *fonts]
    # Typst's messages may quote a letter, so they stay out of the log.
    nowhere = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere) as press:
        while press.returncode is None:
            if _memory_of(press.pid) > _MOST_MEMORY:
                press.kill()
            with suppress(subprocess.TimeoutExpired):
                press.wait(_LOOK_SECONDS)
    # Killed here, by a system that has less memory than that, or by its own time limit.
    if -press.returncode in (signal.SIGKILL, signal.SIGALRM):
        raise too_large()
    if press.returncode == errno.ENOSPC:
        raise disk_full()
    if press.returncode:
        raise subprocess.CalledProcessError(press.returncode, command)


def _memory_of(pid: int) -> int:
    with suppress(psutil.NoSuchProcess):
        return int(psutil.Process(pid).memory_info().rss)
    return 0


def _write_image(page: PageRef, path: Path) -> None:
    try:
        with open_page_image(page.id) as file:
            path.write_bytes(file.read())
    except DomainError as error:
        message = _("Ein Bild für das Buch lässt sich gerade nicht öffnen. Bitte versuche es noch einmal.")
        raise DomainError("BOOK_CONFLICT", message) from error


def _write_portrait(name: str, path: Path) -> None:
    """A damaged one leaves an empty frame, rather than cost the book."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with default_storage.open(name) as file:
            picture = small_portrait(file, _PORTRAIT_PIXELS)
    except OSError:
        Image.new("L", _PORTRAIT_PIXELS, "white").save(path, "JPEG")
    else:
        path.write_bytes(picture)
