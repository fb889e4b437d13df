"""What there is to learn a person's handwriting from, and what has been learnt."""

import re
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.db.models import Count, Q, QuerySet

from document.handwriting import files
from document.models import Document, Hand, PageLines
from document.queries.lines import Row, lines_of, rows_of
from document.queries.transcription import current_transcription
from document.transcript.blocks import Block
from document.transcript.lines import FoundLine, likeness
from familienarchiv.base.visibility import as_reader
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
    """Never of a restricted letter: its words would turn up in drafts that everybody sees."""
    lessons: list[Lesson] = []
    letters = handwritten_letters(person_id).exclude(transcription="")
    for document in letters.exclude(pk__in=_restricted(letters)).defer("search_vector"):
        lessons += _lessons(document)
        if len(lessons) >= MOST_LESSONS:
            break
    return lessons[:MOST_LESSONS]


def is_in_use(hand: Hand) -> bool:
    stored = bool(hand.file.name and hand.file.storage.exists(hand.file.name))
    fits = stored and files.available() and hand.fingerprint == files.fingerprint()
    return fits and not knows_secrets(hand)


def knows_secrets(hand: Hand) -> bool:
    """A letter that it was learnt from has been restricted since."""
    sources = Document.objects.filter(Q(pk__in=hand.document_ids) | Q(pages__in=hand.document_ids))
    return bool(_restricted(sources))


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


def _restricted(documents: QuerySet[Document]) -> set[uuid.UUID]:
    ids = set(documents.values_list("pk", flat=True))
    with as_reader():
        return ids - set(Document.objects.filter(pk__in=ids).values_list("pk", flat=True))


def _handwritten() -> QuerySet[PageLines]:
    return PageLines.objects.filter(handwritten=True)


def _lessons(document: Document) -> Iterator[Lesson]:
    """Lines that were ticked, and those of a transcription that somebody typed or accepted."""
    current = current_transcription(document)
    page_ids = list(document.pages.filter(found__handwritten=True).values_list("pk", flat=True))
    found = lines_of(page_ids)
    for page_id, row in _rows(current.blocks, {pk: found[pk] for pk in page_ids if pk in found}):
        text = without_mentions(row.text).strip()
        if row.line is None or not text or _REMARK.search(text):
            continue
        if row.checked or (not current.unchecked and _is_that_line(text, row.line)):
            yield Lesson(document.pk, page_id, row.line, text)


def _rows(
    blocks: Sequence[Block], found: dict[uuid.UUID, list[FoundLine]]
) -> Iterator[tuple[uuid.UUID, Row]]:
    """Page by page where the text says what stands on which: a diary is too long to be matched at once."""
    tied = {block.region.page_id for block in blocks if block.region} if len(found) > 1 else set()
    for page_id in (pk for pk in found if pk in tied):
        own = [block for block in blocks if block.region and block.region.page_id == page_id]
        yield from ((page_id, row) for row in rows_of(own, found[page_id]))
    rest = [block for block in blocks if not (block.region and block.region.page_id in tied)]
    placed = [(page_id, line) for page_id in found if page_id not in tied for line in found[page_id]]
    for row in rows_of(rest, [line for _page_id, line in placed]):
        if row.number is not None:
            yield placed[row.number][0], row


def _is_that_line(text: str, line: FoundLine) -> bool:
    read = line.read.text
    return likeness(text, read) >= _SURELY_THE_LINE and _SHORTEST <= len(text) / len(read) <= _LONGEST
