"""Makes the PDF. Typst sees one folder with the template, the data and the images, and imports no package."""

import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import IO

from django.conf import settings
from django.utils.translation import gettext as _

from document.queries.pages import PageRef, open_page_image
from familienarchiv.base.errors import DomainError
from geschichte.book.manuscript import Manuscript

_TEMPLATE, _PRESS = Path(__file__).with_name("book.typ"), Path(__file__).with_name("press.py")
_FONTS = ("literata", "noto-serif")
_SHARE_OF_IMAGES = 30
# A family that downloads a book all at once must not use up the server's memory.
_ONE_AT_A_TIME = threading.Lock()


def typeset(manuscript: Manuscript, progress: Callable[[int], None] = lambda percent: None) -> IO[bytes]:
    """A temporary file, which is gone once it is closed."""
    with tempfile.TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as name:
        folder = Path(name)
        for done, (file_name, page) in enumerate(manuscript.images.items(), 1):
            _write_image(page, (folder / file_name).with_suffix(".jpg"))
            progress(_SHARE_OF_IMAGES * done // len(manuscript.images))
        progress(_SHARE_OF_IMAGES)
        (folder / "book.json").write_text(manuscript.json, encoding="utf-8")
        shutil.copyfile(_TEMPLATE, folder / _TEMPLATE.name)
        fonts = [settings.CONFIG.resource_dir / "static" / "vendor" / font for font in _FONTS]
        with _ONE_AT_A_TIME:
            # Typst's messages may quote a letter, so they stay out of the log.
            command: list[str | Path] = [sys.executable, "-P", _PRESS, folder, *fonts]
            subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
        return (folder / "book.pdf").open("rb")


def _write_image(page: PageRef, path: Path) -> None:
    try:
        with open_page_image(page.id) as file:
            path.write_bytes(file.read())
    except DomainError as error:
        message = _("Ein Bild für das Buch lässt sich gerade nicht öffnen. Bitte versuche es noch einmal.")
        raise DomainError("BOOK_CONFLICT", message) from error
