"""Runs inside the benchmark's archive: gives its first letters scans and makes a Lesereise of them."""

import io

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw

from document.models import Document
from tests.geschichte.making import make_journey
from tests.support import SHARED


def make_lesereise(count):
    images = [Image.open(path).convert("RGB") for path in sorted((SHARED / "data/scans").glob("*.jpg"))]
    images = images or [Image.effect_noise((1200, 1600), 4).convert("RGB")]
    for image in images:
        image.thumbnail((1600, 1600))
    letters = list(Document.objects.order_by("signature")[:count])
    for number, letter in enumerate(letters):
        for side in range(2):
            _add_page(letter, side + 1, images[(number + side) % len(images)].copy())
    return make_journey(None, *((letter, "Eine Anmerkung. " * 10) for letter in letters))


def _add_page(letter, position, image):
    """With its preview ready. Every image differs, or the PDF would hold it only once."""
    name, file = f"{letter.pk}-{position}.jpg", io.BytesIO()
    ImageDraw.Draw(image).text((20, 20), name, fill="red")
    image.save(file, "JPEG", quality=85)
    scan = letter.scans.create(file_name=name, size=0, sha256=name)
    preview = ContentFile(file.getvalue(), name)
    letter.pages.create(scan=scan, position=position, width=image.width, height=image.height, screen=preview)
