"""Having the whole box read, and going through its drafts."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django_htmx.http import HttpResponseClientRefresh

from document.models import PageLines
from document.queries.desk import IN_PILE_ORDER
from document.queries.documents import BY_DATE, document_refs
from document.queries.drafts import documents_with_drafts
from document.queries.hands import writers
from document.scanning.page_text import reads_pictures
from document.services import box
from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.base.errors import DomainError

_TEMPLATE = "document/editor/box.html"
_PER_PAGE = 30


@curator_required
def recognise_all(request: UserRequest) -> HttpResponse:
    if request.method == "POST":
        try:
            if "stop" in request.POST:
                box.stop_recognising_all()
            else:
                box.recognise_all(actor=request.user)
        except DomainError as error:
            messages.error(request, error.message)
        return redirect("document:recognise_all")

    progress = box.box_progress()
    if "HX-Request" in request.headers:
        if progress and progress.running:
            return render(request, f"{_TEMPLATE}#progress", {"progress": progress})
        return HttpResponseClientRefresh()
    ids = documents_with_drafts().order_by(BY_DATE[0], *IN_PILE_ORDER).values_list("pk", flat=True)
    page = Paginator(ids, _PER_PAGE).get_page(request.GET.get("seite"))
    drafts = document_refs(page)
    with_lines = PageLines.objects.filter(page__document__in=list(page)).exclude(lines=[])
    context = {
        "progress": progress,
        "unread": box.unread_documents().count(),
        "unprepared": box.unprepared_count(),
        "can_read": reads_pictures(),
        "page": page,
        "drafts": [drafts[pk] for pk in page if pk in drafts],
        "with_lines": set(with_lines.values_list("page__document", flat=True)),
        "writers": writers(),
    }
    return render(request, _TEMPLATE, context)
