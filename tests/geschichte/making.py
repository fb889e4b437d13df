import io

from PIL import Image

from document.catalogue.importer import import_letters
from document.models import Document
from document.services.scans import add_scan
from geschichte.services.geschichten import GeschichteValues, create_geschichte
from geschichte.services.items import ItemValues, append_item
from tests.jobs import run_jobs
from tests.support import SHARED


def make_story(actor, title="Wie es war", status="PUBLISHED", **values):
    return create_geschichte(actor=actor, values=GeschichteValues(title=title, status=status, **values))


def make_journey(actor, *entries, title="Briefe nach Hause", **values):
    """An entry is a document, a note, or a pair of both."""
    journey = make_story(actor, title, type="JOURNEY", **values)
    for entry in entries:
        document, note = (
            entry if isinstance(entry, tuple) else (None, entry) if isinstance(entry, str) else (entry, "")
        )
        item = ItemValues(document_id=document and document.pk, note=note)
        append_item(actor=actor, geschichte_id=journey.pk, values=item)
    return journey


def order_of(journey):
    return [str(item) for item in journey.items.all()]


def scanned(document):
    """Gives the document a page with an image, and returns the page."""
    file = io.BytesIO()
    Image.new("RGB", (300, 400), "wheat").save(file, "JPEG")
    file.seek(0)
    add_scan(actor=None, document_id=document.pk, file=file)
    run_jobs()
    return document.pages.get()


def soldiers_letters(actor):
    with (SHARED / "data/letters/soldatenbriefe.csv").open("rb") as file:
        import_letters(actor=actor, file=file, file_name="soldatenbriefe.csv")
    return list(Document.objects.order_by("signature"))
