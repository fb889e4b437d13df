"""A reset link ends with the old password, the next login, its issuer's office, or after three days."""

import datetime

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from familienarchiv.account import guesses, tasks
from familienarchiv.account.models import User
from familienarchiv.account.queries.users import get_user, reset_path
from familienarchiv.account.reset_tokens import is_valid_proof
from familienarchiv.account.services import history
from familienarchiv.account.services.users import assign_password
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.models import get_or_raise

_PAUSE_BETWEEN_MAILS = datetime.timedelta(minutes=15)


def issue_reset_path(*, actor: User | None, user: User) -> str:
    if not user.is_active:
        raise invalid(_("Dieser Zugang ist gesperrt. Er muss zuerst wieder freigegeben werden."))
    history.record_action(actor, "RESET_LINK_ISSUED", user)
    return reset_path(user, issuer=actor)


@transaction.atomic
def request_reset_mail(*, name_or_email: str, origin: str) -> None:
    """Open to anybody, so it does not tell whether the account exists, not even by waiting for the mail."""
    now = timezone.now()
    named = Q(username__iexact=name_or_email) | Q(email__iexact=name_or_email)
    due = User.objects.filter(named, is_active=True).exclude(
        Q(email="") | Q(reset_mailed_at__gt=now - _PAUSE_BETWEEN_MAILS)
    )
    for user in due.select_for_update(no_key=True):
        user.reset_mailed_at = now
        user.save(update_fields=["reset_mailed_at"])
        tasks.mail_reset_link.defer(user_id=str(user.pk), origin=origin)


def user_to_reset(token: str, *, for_update: bool = False) -> User:
    message = _("Dieser Link ist abgelaufen oder wurde schon benutzt. Bitte lass dir einen neuen geben.")
    refused = DomainError("LINK_NOT_FOUND", message)
    user_id, _dot, rest = token.partition(".")
    proof, _dot, issuer_id = rest.partition(".")
    users = User.objects.filter(is_active=True)
    user = get_or_raise(users.select_for_update(no_key=True) if for_update else users, user_id, refused)
    issuer = get_or_raise(users, issuer_id, refused) if issuer_id else None
    if not is_valid_proof(proof, user, issuer):
        raise refused
    return user


@transaction.atomic
def reset_password(*, token: str, new_password: str) -> User:
    return _store(user_to_reset(token, for_update=True), new_password)


@transaction.atomic
def change_password(*, user: User, old_password: str, new_password: str) -> User:
    stored = get_user(user.pk, for_update=True)
    if not stored.check_password(old_password):
        raise invalid(_("Das bisherige Passwort stimmt nicht."), field="old_password")
    return _store(stored, new_password)


def _store(user: User, password: str) -> User:
    assign_password(user, password, field="new_password")
    user.save(update_fields=["password"])
    guesses.forget_failures(user)
    history.record_action(user, "PASSWORD_CHANGED", user)
    return user
