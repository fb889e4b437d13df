from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from familienarchiv.account.access import UserRequest, admin_required
from familienarchiv.account.forms.archive import ArchiveForm
from familienarchiv.account.models import Archive
from familienarchiv.account.queries.archive import archive_name
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.account.services.archive import locked_archive, name_archive
from familienarchiv.base.forms import errors_on


@admin_required
@transaction.atomic
def edit_name(request: UserRequest) -> HttpResponse:
    data = request.POST if request.method == "POST" else None
    stored = archive_name() if data is None else locked_archive().name
    form = ArchiveForm(data, initial={"name": stored}, changed_by=last_editor(Archive.ONLY_ID))
    if form.is_valid():
        with errors_on(form):
            name_archive(actor=request.user, name=form.cleaned_data["name"])
            messages.success(request, _("Der Name ist gespeichert."))
            return redirect("home")
    return render(request, "account/archive_name.html", {"form": form})
