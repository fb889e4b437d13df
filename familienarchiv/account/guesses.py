"""Slows guesses that are spread over many names or addresses. Axes counts only one name at one address.

No rule refuses a name as such, or a stranger could lock a relative out by guessing. A browser in which
somebody has logged in before is counted apart from all others, and only by axes.
"""

import ipaddress
from collections.abc import Mapping
from datetime import timedelta

from axes.models import AccessFailureLog
from axes.utils import reset as reset_axes
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone

from familienarchiv.account.models import User
from familienarchiv.account.throttle import attempted_name, client_address, name_key

MEMORY = timedelta(hours=1)
_MOST_FROM_ONE_ADDRESS = 20
_MOST_FOR_ONE_NAME = 10
_KNOWN_FOR = timedelta(days=400)
_KNOWN = "known:"


def counted_name(request: HttpRequest, credentials: Mapping[str, str] | None) -> str:
    """The name under which axes counts this attempt."""
    key = attempted_name(request, credentials)
    return _KNOWN + key if _knows(request, key) else key


def must_wait(request: HttpRequest) -> bool:
    key = attempted_name(request, None)
    if _knows(request, key):
        return False
    recent = AccessFailureLog.objects.filter(attempt_time__gt=timezone.now() - MEMORY)
    from_here = recent.filter(ip_address=_origin(request))
    if from_here.count() >= _MOST_FROM_ONE_ADDRESS:
        return True
    # While a name is being guessed at, each address has one try.
    is_guessed_at = recent.filter(username=key).count() >= _MOST_FOR_ONE_NAME
    return is_guessed_at and from_here.filter(username=key).exists()


def count_failure(request: HttpRequest) -> None:
    key = attempted_name(request, None)
    if not _knows(request, key):
        AccessFailureLog.objects.create(username=key, ip_address=_origin(request))


def remember_browser(request: HttpRequest, response: HttpResponse, user: User) -> None:
    key = name_key(user.username)
    response.set_signed_cookie(
        _cookie_name(key),
        "1",
        salt=key,
        max_age=_KNOWN_FOR,
        path=reverse("login"),
        secure=request.is_secure(),
        httponly=True,
        samesite="Lax",
    )


def forget_failures(user: User) -> None:
    key = name_key(user.username)
    reset_axes(username=key)
    reset_axes(username=_KNOWN + key)
    AccessFailureLog.objects.filter(username=key).delete()


def forget_old_failures() -> None:
    AccessFailureLog.objects.filter(attempt_time__lte=timezone.now() - MEMORY).delete()


def _knows(request: HttpRequest, key: str) -> bool:
    return bool(request.get_signed_cookie(_cookie_name(key), default="", salt=key, max_age=_KNOWN_FOR))


def _cookie_name(key: str) -> str:
    """One for each name, since a couple may share a laptop."""
    return f"known_{key[:12]}"


def _origin(request: HttpRequest) -> str | None:
    address = client_address(request)
    if address and ":" in address:
        # Whoever rents a server gets up to a /48.
        return str(ipaddress.IPv6Network((address, 48), strict=False).network_address)
    return address
