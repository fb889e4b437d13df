import uuid

from django.http import HttpResponse
from django.shortcuts import render

from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import concerning, visible_changes


@curator_required
def chronik(request: UserRequest, record_id: uuid.UUID | None = None) -> HttpResponse:
    changes = visible_changes(request.user)
    if record_id:
        changes = changes.filter(concerning(record_id))
    return render(request, "site/chronik/list.html", {"changes": changes[:50]})
