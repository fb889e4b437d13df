import uuid

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from document.queries.originals import offer_of, open_offer
from document.queries.recordings import get_recording
from document.services.recordings import remove_recording
from familienarchiv.account.access import UserRequest
from familienarchiv.base.downloads import download


@require_safe
def play(request: UserRequest, recording_id: uuid.UUID) -> HttpResponseBase:
    """In ranges, so that the player can seek."""
    scan = get_recording(recording_id)
    file = open_offer(offer_of(request.user, scan))
    return download(
        request, file, file_name=scan.file_name, content_type=scan.media_type, as_attachment=False
    )


@require_POST
def remove(request: UserRequest, document_id: uuid.UUID, recording_id: uuid.UUID) -> HttpResponse:
    remove_recording(actor=request.user, document_id=document_id, recording_id=recording_id)
    messages.success(request, _("Die Aufnahme ist entfernt. In der Chronik kannst du sie zurückholen."))
    return redirect("document:pages", document_id)
