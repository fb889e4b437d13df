"""Times a book of a hundred real letters. Not part of the suite: run `pytest -s` on this file."""

import io
import resource
import time

import pypdfium2
from django.core.files.base import ContentFile
from PIL import Image, ImageDraw

from geschichte.book.manuscript import manuscript_of
from geschichte.book.typeset import typeset
from tests.geschichte.making import make_journey, soldiers_letters
from tests.support import SHARED, needs_shared


@needs_shared
def test_a_hundred_letters_with_two_scans_each(curator):
    letters = soldiers_letters(curator)[:100]
    images = [Image.open(path).convert("RGB") for path in sorted((SHARED / "data/scans").glob("*.jpg"))]
    for image in images:
        image.thumbnail((1600, 1600))
    for number, letter in enumerate(letters):
        for side in range(2):
            _add_page(letter, side + 1, images[(number + side) % len(images)].copy())
    journey = make_journey(curator, *((letter, "Eine Anmerkung. " * 10) for letter in letters))

    start, cpu_start = time.perf_counter(), time.process_time()
    pdf = typeset(manuscript_of(journey))
    seconds, cpu = time.perf_counter() - start, time.process_time() - cpu_start
    pages = len(pypdfium2.PdfDocument(pdf))
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"\n{seconds:.1f} s ({cpu:.1f} s CPU), {pages} pages, {len(pdf) / 1e6:.0f} MB, peak {memory} MB")
    assert pages > 200


def _add_page(letter, position, image):
    """With its preview ready. Every image differs, or the PDF would hold it only once."""
    name, file = f"{letter.signature}-{position}.jpg", io.BytesIO()
    ImageDraw.Draw(image).text((20, 20), name, fill="red")
    image.save(file, "JPEG", quality=85)
    scan = letter.scans.create(file_name=name, size=0, sha256=name)
    preview = ContentFile(file.getvalue(), name)
    letter.pages.create(scan=scan, position=position, width=image.width, height=image.height, screen=preview)
