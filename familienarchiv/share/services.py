import uuid
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import invalid
from familienarchiv.base.models import check_fields, saving
from familienarchiv.share.models import Shareable, ShareLink
from familienarchiv.share.queries import field_for, get_link, why_not_shareable

LONGEST_DAYS = 365


@transaction.atomic
def share(*, actor: User, shared: Shareable, days: int, guest: str = "") -> ShareLink:
    if reason := why_not_shareable(shared):
        raise invalid(reason)
    if not 0 < days <= LONGEST_DAYS:
        raise invalid(_("Ein Link gilt mindestens einen Tag und höchstens ein Jahr."), field="days")
    link = ShareLink(guest=guest.strip(), expires_at=timezone.now() + timedelta(days=days), shared_by=actor)
    setattr(link, field_for(shared), shared)
    check_fields(link)
    with saving():
        link.save()
    history.record_action(actor, "SHARED", shared, details={"label": link.guest or _("einen Gast")})
    return link


@transaction.atomic
def withdraw(*, actor: User, link_id: uuid.UUID) -> None:
    link = get_link(link_id)
    history.record_action(
        actor, "SHARE_WITHDRAWN", link.shared, details={"label": link.guest or _("einen Gast")}
    )
    link.delete()
