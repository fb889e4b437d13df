from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.base.errors import invalid
from familienarchiv.base.models import check_fields, saving


@transaction.atomic
def create_user(*, username: str, password: str, role: str, name: str = "") -> User:
    user = User(username=User.normalize_username(username.strip()), name=name.strip(), role=role)
    if not user.username:
        raise invalid(_("Bitte gib einen Benutzernamen an."), field="username")
    check_fields(user)
    taken = invalid(_("Den Benutzernamen „%(name)s“ gibt es schon.") % {"name": username}, field="username")
    if User.objects.filter(username__iexact=user.username).exists():
        raise taken
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise invalid(" ".join(error.messages), field="password") from error
    user.set_password(password)
    with saving({"unique_user_username_any_case": taken}):
        user.save()
    return user
