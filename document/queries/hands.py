"""What there is to learn a person's handwriting from, and what has been learnt."""

import re
import uuid
from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Count, QuerySet

from document.handwriting import files
from document.models import Document, Hand, PageLines
from document.queries.lines import lines_of, rows_of
from document.queries.transcription import current_transcription
from document.transcript.lines import FoundLine, likeness
from person.mentions import without_mentions
from person.models import Person

_MOST_WRITERS = 12
#: Learning takes no more in its time.
MOST_LESSONS = 1500
#: A transcriber's remark, such as "[?]", is not what stands on the paper.
_REMARK = re.compile(r"[\[\]]")
#: For a text that was not checked line by line: it may break its lines elsewhere than the paper does.
_SURELY_THE_LINE, _LONGEST, _SHORTEST = 0.5, 1.2, 0.8


@dataclass(frozen=True)
class Lesson:
    document_id: uuid.UUID
    page_id: uuid.UUID
    line: FoundLine
    text: str


def writers() -> list[Person]:
    """Senders of handwritten pages, those with most first."""
    senders = Person.objects.filter(sent_documents__pages__found__handwritten=True)
    return list(senders.alias(pages=Count("*")).order_by("-pages", "sort_name")[:_MOST_WRITERS])


def handwritten_letters(person_id: uuid.UUID) -> QuerySet[Document]:
    """With several senders, nobody knows who held the pen."""
    links = Document.senders.through.objects
    return (
        Document.objects.filter(senders=person_id, pk__in=_handwritten().values("page__document"))
        .exclude(pk__in=links.exclude(person=person_id).values("document"))
        .order_by("created_at", "pk")
    )


def lessons_of(person_id: uuid.UUID) -> list[Lesson]:
    lessons: list[Lesson] = []
    for document in handwritten_letters(person_id).exclude(transcription="").defer("search_vector"):
        lessons += _lessons(document)
        if len(lessons) >= MOST_LESSONS:
            break
    return lessons[:MOST_LESSONS]


def is_in_use(hand: Hand) -> bool:
    stored = bool(hand.file.name and hand.file.storage.exists(hand.file.name))
    return stored and files.available() and hand.fingerprint == files.fingerprint()


def learnt_hand(document_id: uuid.UUID) -> bytes | None:
    """Of the document's one sender. Without its file, the general model reads."""
    links = Document.senders.through.objects.filter(document=document_id)
    senders = list(links.values_list("person", flat=True))
    hand = Hand.objects.filter(person__in=senders).first() if len(senders) == 1 else None
    if hand is None or not is_in_use(hand):
        return None
    with hand.file.open("rb") as file:
        content: bytes = file.read()
    return content


def _handwritten() -> QuerySet[PageLines]:
    return PageLines.objects.filter(handwritten=True)


def _lessons(document: Document) -> Iterator[Lesson]:
    """Lines that were ticked, and those of a transcription that somebody typed or accepted."""
    current = current_transcription(document)
    page_ids = list(document.pages.filter(found__handwritten=True).values_list("pk", flat=True))
    found = lines_of(page_ids)
    placed = [(page_id, line) for page_id in page_ids for line in found.get(page_id, ())]
    for row in rows_of(current.blocks, [line for _page_id, line in placed]):
        text = without_mentions(row.text).strip()
        if row.number is None or row.line is None or not text or _REMARK.search(text):
            continue
        if row.checked or (not current.unchecked and _is_that_line(text, row.line)):
            yield Lesson(document.pk, placed[row.number][0], row.line, text)


def _is_that_line(text: str, line: FoundLine) -> bool:
    read = line.read.text
    return likeness(text, read) >= _SURELY_THE_LINE and _SHORTEST <= len(text) / len(read) <= _LONGEST
