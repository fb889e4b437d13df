import uuid
from collections.abc import Iterable

from django.urls import reverse
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.reset_tokens import reset_token
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise


def user_names(ids: Iterable[uuid.UUID | None]) -> dict[uuid.UUID, str]:
    """Display names. An id that names no account is left out."""
    return {user.pk: user.display_name for user in User.objects.filter(pk__in={pk for pk in ids if pk})}


def get_user(user_id: uuid.UUID | str, *, for_update: bool = False) -> User:
    users = User.objects.select_for_update(no_key=True) if for_update else User.objects.all()
    return get_or_raise(users, user_id, DomainError("USER_NOT_FOUND", _("Diesen Zugang gibt es nicht.")))


def reset_path(user: User, issuer: User | None = None) -> str:
    return reverse("reset_password", args=[reset_token(user, issuer)])
