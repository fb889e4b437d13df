"""A script: sets the book in a folder, with the fonts in further folders. It imports nothing of the archive.

Typst keeps the memory that it has used, so it runs in a process that ends with the book.
"""

import errno
import signal
import sys
from pathlib import Path

import pypdfium2
import typst

_LIFETIME_SECONDS = 600


def press(folder: Path, *font_folders: Path) -> None:
    for picture in folder.glob("*.jpg"):
        _wrap_in_pdf(picture)
    # Ours and those in the Typst wheel, so that a book looks the same from every server.
    fonts = typst.Fonts(include_system_fonts=False, font_paths=list(font_folders))
    pdf = typst.compile(folder / "book.typ", root=folder, font_paths=fonts)
    (folder / "book.pdf").write_bytes(pdf)


def _wrap_in_pdf(picture: Path) -> None:
    """Typst copies a PDF's page, whereas it would hold every JPEG decoded in memory."""
    with pypdfium2.PdfDocument.new() as pdf:
        image = pypdfium2.PdfImage.new(pdf)
        image.load_jpeg(picture, inline=True)
        size = image.get_px_size()
        image.set_matrix(pypdfium2.PdfMatrix().scale(*size))
        sheet = pdf.new_page(*size)
        sheet.insert_obj(image)
        sheet.gen_content()
        pdf.save(picture.with_suffix(".pdf"))


if __name__ == "__main__":
    signal.alarm(_LIFETIME_SECONDS)
    try:
        press(*map(Path, sys.argv[1:]))
    except OSError as error:
        sys.exit(errno.ENOSPC if error.errno in (errno.ENOSPC, errno.EDQUOT) else 1)
