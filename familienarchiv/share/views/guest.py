"""The only pages with the family's data that need no login."""

import uuid

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import cache_control, never_cache
from django.views.decorators.http import require_safe

from document.queries.pages import PageRef, open_page_image, page_not_found
from familienarchiv.base.errors import DomainError
from familienarchiv.share.queries import valid_link
from familienarchiv.share.showing import showing_of, shows_page

_SIZES = ("screen", "large")


@login_not_required
@require_safe
@never_cache
def page(request: HttpRequest, share_token: str) -> HttpResponse:
    def image_address(page: PageRef, size: str) -> str:
        return reverse("share:image", args=[share_token, page.id, size])

    try:
        link = valid_link(share_token)
    except DomainError as refusal:
        return render(request, "share/guest.html", {"refusal": refusal.message}, status=404)
    context = {"showing": showing_of(link.shared, image_address), "expires_at": link.expires_at}
    return render(request, "share/guest.html", context)


@login_not_required
@require_safe
@cache_control(private=True, no_cache=True)
def image(request: HttpRequest, share_token: str, page_id: uuid.UUID, size: str) -> HttpResponse:
    if not shows_page(valid_link(share_token).shared, page_id) or size not in _SIZES:
        raise page_not_found()
    with open_page_image(page_id, size) as file:
        return HttpResponse(file.read(), content_type="image/jpeg")
