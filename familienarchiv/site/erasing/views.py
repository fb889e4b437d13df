import uuid

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from familienarchiv.account.access import UserRequest, admin_required
from familienarchiv.base.turns import long_work
from familienarchiv.site.erasing import notices
from familienarchiv.site.erasing.service import erase, plan_erasure


@admin_required
@require_http_methods(["GET", "HEAD", "POST"])
def erase_record(request: UserRequest, record_id: uuid.UUID) -> HttpResponse:
    if "understood" in request.POST:
        erase(actor=request.user, record_id=record_id)
        with long_work():  # Reads every backup.
            backups = notices.backups_with(record_id)
        context = {"backups": backups, "caveats": notices.backup_caveats()}
        return render(request, "site/chronik/erased.html", context)
    erasure = plan_erasure(record_id)
    return render(
        request,
        "site/chronik/erase.html",
        {
            "erasure": erasure,
            "record_id": record_id,
            "going": notices.what_goes(erasure),
            "staying": notices.what_stays(erasure),
        },
    )
