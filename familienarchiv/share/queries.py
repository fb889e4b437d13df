import uuid

from django.core import signing
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from document.models import Document
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise
from familienarchiv.share.models import Shareable, ShareLink, signer


def all_links() -> QuerySet[ShareLink]:
    """The newest first."""
    return ShareLink.objects.select_related("document", "geschichte", "shared_by").order_by("-created_at")


def links_to(shared: Shareable) -> QuerySet[ShareLink]:
    return all_links().filter(**{field_for(shared): shared})


def field_for(shared: Shareable) -> str:
    return "document" if isinstance(shared, Document) else "geschichte"


def get_link(link_id: uuid.UUID | str) -> ShareLink:
    return get_or_raise(all_links(), link_id, link_not_found())


def valid_link(token: str) -> ShareLink:
    """Whatever is wrong with it, a guest learns only that it does not work."""
    try:
        link = get_link(signer().unsign(token))
    except signing.BadSignature:
        raise link_not_found() from None
    if why_dead(link):
        raise link_not_found()
    return link


def why_dead(link: ShareLink) -> str:
    """Empty for a link that works."""
    if link.expired:
        return _("Abgelaufen")
    if not link.shared_by.can_write:
        return _("Wer den Link erzeugt hat, darf nicht mehr bearbeiten.")
    return why_not_shareable(link.shared)


def why_not_shareable(shared: Shareable) -> str:
    if isinstance(shared, Document):
        return _("Das Dokument ist nur für Bearbeitende.") if shared.restricted else ""
    return _("Die Geschichte ist noch ein Entwurf.") if shared.is_draft else ""


def link_not_found() -> DomainError:
    message = _("Dieser Link gilt nicht oder nicht mehr. Bitte frage nach einem neuen.")
    return DomainError("SHARE_LINK_NOT_FOUND", message)
