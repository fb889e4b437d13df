"""Who may do what, decided in one place.

By default reading needs a login and any other method needs a curator. A view departs from that with
`login_not_required`, `any_role_may_post`, `curator_required` or `admin_required`.
Whoever may not write reads without the restricted records (`base.visibility`).
"""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.views.interrupted import log_in_and_resend
from familienarchiv.base.errors import DomainError
from familienarchiv.base.responses import error_response, forbidden, wants_json
from familienarchiv.base.visibility import as_reader

View = TypeVar("View", bound=Callable[..., Any])

#: The key in the session of a curator who looks at the archive as a reader does.
VIEWS_AS_READER = "views_as_reader"
_LOOKING = ("GET", "HEAD", "OPTIONS")


class UserRequest(HttpRequest):
    """The request of a view behind the login."""

    user: User


def _needs(permission: str) -> Callable[[View], View]:
    def mark(view: View) -> View:
        view.__dict__["permission"] = permission
        return view

    return mark


def any_role_may_post(view: View) -> View:
    return _needs("READ_ALL")(view)


def curator_required(view: View) -> View:
    return _needs("WRITE_ALL")(view)


def admin_required(view: View) -> View:
    return _needs("ADMIN")(view)


class AccessMiddleware(MiddlewareMixin):
    def __call__(self, request: HttpRequest) -> Any:
        user = request.user
        # Only for looking, so that an editor in another window goes on saving.
        if isinstance(user, User) and user.can_write and request.method in _LOOKING:
            user.views_as_reader = request.session.get(VIEWS_AS_READER, False)
        if isinstance(user, User) and user.can_write:
            return super().__call__(request)
        with as_reader():
            return super().__call__(request)

    def process_view(self, request: HttpRequest, view: object, *arguments: object) -> HttpResponse | None:
        in_django_admin = request.path.startswith("/admin/")
        if not in_django_admin and not getattr(view, "login_required", True):
            return None
        if not isinstance(request.user, User):
            return _ask_for_login(request)
        default = "READ_ALL" if request.method in _LOOKING else "WRITE_ALL"
        needed = "ADMIN" if in_django_admin else getattr(view, "permission", default)
        if needed in request.user.permissions:
            return None
        if request.user.views_as_reader:
            message = _(
                "Diese Seite gibt es in der Leseransicht nicht. Beende sie oben, dann geht es weiter."
            )
            return error_response(request, DomainError("FORBIDDEN", message))
        return forbidden(request)


def _ask_for_login(request: HttpRequest) -> HttpResponse:
    if wants_json(request) or "HX-Request" in request.headers:
        return error_response(request, DomainError("UNAUTHORIZED", _("Bitte melde dich an.")))
    if request.method == "POST":
        return log_in_and_resend(request)
    return redirect_to_login(request.get_full_path())
