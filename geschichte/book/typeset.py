"""Makes the PDF. Typst sees one folder with the template, the data and the images, and imports no package."""

import functools
import io
import shutil
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path

import pypdfium2
import typst
from django.conf import settings
from django.utils.translation import gettext as _

from document.queries.pages import PageRef, open_page_image
from familienarchiv.base.errors import DomainError
from geschichte.book.manuscript import Manuscript

_TEMPLATE = Path(__file__).with_name("book.typ")
_SHARE_OF_IMAGES = 60
# PDFium must not run in two threads at once.
_PDFIUM = threading.Lock()


def typeset(manuscript: Manuscript, progress: Callable[[int], None] = lambda percent: None) -> bytes:
    with tempfile.TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as name:
        folder = Path(name)
        for done, (file_name, page) in enumerate(manuscript.images.items(), 1):
            _write_image(page, folder / file_name)
            progress(_SHARE_OF_IMAGES * done // len(manuscript.images))
        progress(_SHARE_OF_IMAGES)
        (folder / "book.json").write_text(manuscript.json, encoding="utf-8")
        template = shutil.copyfile(_TEMPLATE, folder / _TEMPLATE.name)
        return typst.compile(template, root=folder, font_paths=_fonts())


@functools.cache
def _fonts() -> typst.Fonts:
    """Ours and those in the Typst wheel, so that a book looks the same from every server."""
    vendor = settings.CONFIG.resource_dir / "static" / "vendor"
    return typst.Fonts(include_system_fonts=False, font_paths=[vendor / "literata", vendor / "noto-serif"])


def _write_image(page: PageRef, path: Path) -> None:
    """As a one-page PDF: Typst copies that, whereas it would hold every JPEG decoded in memory."""
    try:
        with open_page_image(page.id) as file:
            jpeg = io.BytesIO(file.read())
    except DomainError as error:
        message = _("Ein Bild für das Buch lässt sich gerade nicht öffnen. Bitte versuche es noch einmal.")
        raise DomainError("BOOK_CONFLICT", message) from error
    with _PDFIUM, pypdfium2.PdfDocument.new() as pdf:
        image = pypdfium2.PdfImage.new(pdf)
        image.load_jpeg(jpeg, inline=True)
        image.set_matrix(pypdfium2.PdfMatrix().scale(page.width, page.height))
        sheet = pdf.new_page(page.width, page.height)
        sheet.insert_obj(image)
        sheet.gen_content()
        pdf.save(path)
