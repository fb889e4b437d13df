"""Long books, which the job worker makes and the storage keeps until their content changes."""

import functools
import uuid
from datetime import timedelta

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation

from geschichte import tasks
from geschichte.book.manuscript import Manuscript, manuscript_of
from geschichte.book.typeset import typeset
from geschichte.models import Book
from geschichte.queries.geschichten import locked_geschichte

# After that the job counts as lost, as it is after restoring a backup.
_LONGEST_SILENCE = timedelta(minutes=10)


@transaction.atomic
def order_book(*, geschichte_id: uuid.UUID, manuscript: Manuscript, retry: bool = False) -> Book:
    """The book for this manuscript: finished, under way, or ordered now."""
    geschichte, language = locked_geschichte(geschichte_id), translation.get_language() or "de"
    books = geschichte.books.filter(language=language)
    book = books.filter(fingerprint=manuscript.fingerprint).first()
    if book and not (retry if book.failed else _is_lost(book)):
        return book
    discard_books(books)
    book = geschichte.books.create(language=language, fingerprint=manuscript.fingerprint)
    tasks.make_book.defer(book_id=str(book.pk))
    return book


def make_book(*, book_id: uuid.UUID | str) -> None:
    row = Book.objects.filter(pk=book_id, file="")
    book = row.select_related("geschichte").first()
    if book is None:
        return

    @functools.cache
    def report(percent: int) -> None:
        row.update(percent=percent, heard_at=timezone.now())

    try:
        with translation.override(book.language):
            manuscript = manuscript_of(book.geschichte)
            with typeset(manuscript, report) as pdf:
                name = default_storage.save(f"books/{book.pk}.pdf", File(pdf))
    except Exception:
        row.update(failed=True)
        raise
    if not row.update(file=name, percent=100, fingerprint=manuscript.fingerprint):
        default_storage.delete(name)


def discard_books(books: QuerySet[Book]) -> None:
    for name in books.select_for_update().values_list("file", flat=True):
        if name:
            transaction.on_commit(functools.partial(default_storage.delete, name))
    books.delete()


def _is_lost(book: Book) -> bool:
    if book.file.name:
        return not default_storage.exists(book.file.name)
    return timezone.now() - book.heard_at > _LONGEST_SILENCE
