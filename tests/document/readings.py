"""A stand-in for the handwriting reader, which takes seconds a page."""

import pytest

from document.handwriting import files
from document.handwriting.results import Reading, ReadLine, Word
from document.queries.documents import get_document
from document.queries.transcription import current_transcription
from document.scanning import page_text
from document.services.recognition import start_recognition
from document.transcript.layout import Line
from tests.document.scan_files import add_pages, marked
from tests.factories import make_document
from tests.jobs import run_jobs


def read_line(text, number=0, of=20):
    """A word is in doubt where it is written as "Mutler|Mutter"."""
    top, foot = number / of, (number + 0.9) / of
    readings = (word.split("|") for word in text.split())
    words = tuple(Word(first, 0.2 if others else 0.9, tuple(others)) for first, *others in readings)
    return ReadLine(((0.1, top), (0.9, top), (0.9, foot), (0.1, foot)), words)


def text_in(document):
    return current_transcription(get_document(document.pk))


class Reader:
    def __init__(self, actor):
        self.actor = actor
        #: The lines of the pages that come next, and what was asked for so far.
        self.pages, self.asked = [], []

    def __call__(self, page, preferred, hand):
        self.asked.append({"preferred": list(preferred), "hand": hand})
        texts = self.pages.pop(0)
        if isinstance(texts, Exception):
            raise texts
        lines = tuple(read_line(text, number, max(20, len(texts))) for number, text in enumerate(texts))
        placed = [Line(line.text, *line.box) for line in lines if line.words]
        return page_text.PageText(placed, Reading(lines))

    def scanned(self, pages=1, **values):
        document = make_document(**values)
        add_pages(document, *(marked(shade=255 - number) for number in range(pages)))
        return document

    def read(self, document, *pages):
        self.pages += pages
        start_recognition(actor=self.actor, document_id=document.pk)
        run_jobs()

    def letter(self, *pages, **values):
        document = self.scanned(len(pages), **values)
        self.read(document, *pages)
        return document


@pytest.fixture
def machine(monkeypatch, curator):
    stand_in = Reader(curator)
    monkeypatch.setattr(files, "available", lambda: True)
    monkeypatch.setattr(page_text, "_read_picture", stand_in)
    return stand_in
