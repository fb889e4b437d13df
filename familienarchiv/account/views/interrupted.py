"""A form that was sent after the session or its token expired is carried along, and sent again."""

from urllib.parse import urlsplit

from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from familienarchiv.account.forms.login import LoginForm
from familienarchiv.base.errors import DomainError
from familienarchiv.base.responses import error_response, wants_json

_SALT = "familienarchiv.interrupted"


def _typed(request: HttpRequest) -> dict[str, object]:
    fields = [
        (name, value)
        for name, values in request.POST.lists()
        for value in values
        if name != "csrfmiddlewaretoken" and "password" not in name
    ]
    return {"action": request.get_full_path(), "fields": fields, "had_files": bool(request.FILES)}


def log_in_and_resend(request: HttpRequest) -> HttpResponse:
    form = LoginForm(
        request, initial={"interrupted": signing.dumps(_typed(request), salt=_SALT, compress=True)}
    )
    return render(request, "account/login.html", {"form": form}, status=401)


def offer_resend(request: HttpRequest, interrupted: str) -> HttpResponse | None:
    try:
        return render(request, "account/resend.html", signing.loads(interrupted, salt=_SALT))
    except signing.BadSignature:
        return None


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    # Offering to resend another site's form would undo the protection that just refused it.
    ours = urlsplit(request.headers.get("Origin", "")).netloc == request.get_host()
    if ours and not wants_json(request) and "HX-Request" not in request.headers:
        return render(request, "account/resend.html", _typed(request), status=403)
    message = _("Das Formular ist abgelaufen. Bitte lade die Seite neu und erlaube Cookies für das Archiv.")
    return error_response(request, DomainError("FORBIDDEN", message))
