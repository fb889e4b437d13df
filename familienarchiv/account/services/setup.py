"""The link at which the first admin is created. Only who can read the secret key can know it."""

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from familienarchiv.account.models import Role, User
from familienarchiv.account.services.users import ProfileValues, create_user
from familienarchiv.base.errors import DomainError
from familienarchiv.base.locks import lock


def _token() -> str:
    return salted_hmac("familienarchiv.setup", "first admin", algorithm="sha256").hexdigest()[:32]


def _unclaimed() -> bool:
    return not User.objects.filter(role=Role.ADMIN).exists()


def setup_path() -> str | None:
    """None once the archive has an admin."""
    return reverse("setup", args=[_token()]) if _unclaimed() else None


def check_setup_token(token: str) -> None:
    if not (constant_time_compare(token, _token()) and _unclaimed()):
        message = _("Dieser Link zum Einrichten gilt nicht oder wurde schon benutzt.")
        raise DomainError("LINK_NOT_FOUND", message)


@transaction.atomic
def create_first_admin(*, token: str, username: str, password: str, name: str, language: str) -> User:
    lock("admins")
    check_setup_token(token)
    profile = ProfileValues(name=name, language=language)
    return create_user(username=username, password=password, role=Role.ADMIN, profile=profile)
