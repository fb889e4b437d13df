"""Sources as lists and pickers show them."""

import uuid

from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise
from person.models import Source


def get_source(source_id: uuid.UUID | str, *, for_update: bool = False, field: str | None = None) -> Source:
    message = _("Diese Quelle steht nicht oder nicht mehr im Archiv.")
    sources = Source.objects.select_for_update() if for_update else Source.objects.all()
    return get_or_raise(sources, source_id, DomainError("SOURCE_NOT_FOUND", message, field=field))
