import uuid
from collections.abc import Iterable

from familienarchiv.account.models import User


def user_names(ids: Iterable[uuid.UUID | None]) -> dict[uuid.UUID, str]:
    """Display names. An id that names no account is left out."""
    return {user.pk: user.display_name for user in User.objects.filter(pk__in={pk for pk in ids if pk})}
