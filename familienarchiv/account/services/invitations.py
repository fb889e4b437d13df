import datetime
import uuid
from dataclasses import dataclass

from django.core import signing
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from familienarchiv.account.models import Invitation, Role, User
from familienarchiv.account.services import history
from familienarchiv.account.services.users import ProfileValues, create_user, existing_person_id
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.models import check_fields, get_or_raise, saving


@dataclass(frozen=True, kw_only=True)
class InvitationValues(ProfileValues):
    role: str = Role.READER
    expires_at: datetime.datetime


def _signer() -> signing.Signer:
    return signing.Signer(salt="familienarchiv.invitation", sep=".")


def invitation_path(invitation: Invitation) -> str:
    return reverse("invitation", args=[_signer().sign(invitation.pk.hex)])


@transaction.atomic
def create_invitation(*, actor: User, values: InvitationValues) -> Invitation:
    invitation = Invitation(invited_by=actor)
    values.assign_to(invitation)
    check_fields(invitation)
    existing_person_id(invitation.person_id)
    if invitation.expired:
        raise invalid(_("Die Einladung wäre schon abgelaufen."), field="expires_at")
    if invitation.person and not invitation.name:
        invitation.name = str(invitation.person)[:150]
    with saving():
        invitation.save()
    history.record_action(actor, "INVITED", invitation, details={"role": invitation.role})
    return invitation


@transaction.atomic
def revoke_invitation(*, actor: User, invitation_id: uuid.UUID | str) -> None:
    invitation = unused_invitation(invitation_id, for_update=True)
    history.record_action(actor, "INVITATION_REVOKED", invitation)
    invitation.delete()


def unused_invitation(invitation_id: uuid.UUID | str, *, for_update: bool = False) -> Invitation:
    # One that was made at the very moment of its issuer's dismissal has escaped being deleted.
    in_office = User.objects.filter(role=Role.ADMIN, is_active=True)
    unused = Invitation.objects.filter(used_at=None, invited_by__in=in_office)
    message = _("Diese Einladung wurde schon benutzt oder zurückgezogen.")
    gone = DomainError("LINK_NOT_FOUND", message)
    return get_or_raise(unused.select_for_update() if for_update else unused, invitation_id, gone)


def open_invitation(token: str, *, for_update: bool = False) -> Invitation:
    try:
        invitation_id = _signer().unsign(token)
    except signing.BadSignature:
        message = _("Dieser Link gilt nicht. Vielleicht wurde er nicht ganz kopiert.")
        raise DomainError("LINK_NOT_FOUND", message) from None
    invitation = unused_invitation(invitation_id, for_update=for_update)
    if invitation.expired:
        raise DomainError(
            "LINK_NOT_FOUND", _("Diese Einladung ist abgelaufen. Bitte lass dir eine neue geben.")
        )
    return invitation


@transaction.atomic
def accept_invitation(*, token: str, username: str, password: str, name: str = "") -> User:
    invitation = open_invitation(token, for_update=True)
    profile = ProfileValues(
        name=name or invitation.name,
        email=invitation.email,
        language=invitation.language,
        person_id=invitation.person_id,
    )
    user = create_user(username=username, password=password, role=invitation.role, profile=profile)
    invitation.used_at = timezone.now()
    invitation.save(update_fields=["used_at"])
    return user
