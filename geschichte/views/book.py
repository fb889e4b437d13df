import re
import uuid

from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from familienarchiv.account.access import UserRequest, any_role_may_post
from geschichte.book.manuscript import manuscript_of
from geschichte.book.typeset import typeset
from geschichte.queries import get_geschichte
from geschichte.services.books import order_book


@require_safe
def download(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse | FileResponse:
    geschichte = get_geschichte(request.user, geschichte_id)
    manuscript = manuscript_of(geschichte)
    name = " ".join(re.findall(r"[\w-]+", geschichte.title))[:80] or "Buch"
    if not manuscript.is_long:
        return FileResponse(typeset(manuscript), as_attachment=True, filename=f"{name}.pdf")
    book = order_book(geschichte_id=geschichte_id, manuscript=manuscript)
    if not book.file:
        return redirect("geschichte:book_progress", geschichte_id)
    return FileResponse(book.file.open("rb"), as_attachment=True, filename=f"{name}.pdf")


@any_role_may_post
def progress(request: UserRequest, geschichte_id: uuid.UUID) -> HttpResponse:
    """A POST tries again after a failure."""
    geschichte = get_geschichte(request.user, geschichte_id)
    polling = "HX-Request" in request.headers
    # Polling only looks, or every keystroke of an editor would start the book anew.
    book = geschichte.books.filter(language=get_language()).first() if polling else None
    if book is None:
        retry = request.method == "POST"
        book = order_book(geschichte_id=geschichte_id, manuscript=manuscript_of(geschichte), retry=retry)
    template = "geschichte/book.html#state" if polling else "geschichte/book.html"
    return render(request, template, {"geschichte": geschichte, "book": book})
