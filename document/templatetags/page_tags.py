import uuid
from collections.abc import Iterable

from django import template

from document.queries.originals import uncropped_for
from document.queries.pages import PageRef
from familienarchiv.account.models import User

register = template.Library()


@register.simple_tag
def pages_with_original(user: User, pages: Iterable[PageRef]) -> set[uuid.UUID]:
    """The cropped pages whose whole picture the user may see."""
    return uncropped_for(user, [page.id for page in pages if page.edition])


@register.filter
def any_seeks_faces(pages: Iterable[PageRef]) -> bool:
    return any(page.seeks_faces and not page.fault for page in pages)
