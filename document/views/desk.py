from django.http import HttpResponse
from django.shortcuts import redirect

from document.models import Document
from familienarchiv.account.access import UserRequest, curator_required


@curator_required
def desk(request: UserRequest) -> HttpResponse:
    first = Document.objects.filter(undescribed=True).order_by("place_in_pile").first()
    return redirect("document:edit", first.pk) if first else redirect("document:list")
