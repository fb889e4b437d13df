import uuid
from collections.abc import Collection

from django.db import transaction

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from person.models import CarriedLines


@transaction.atomic
def delete_carried_lines(*, actor: User | None, ids: Collection[uuid.UUID]) -> None:
    for lines in CarriedLines.objects.select_for_update().filter(pk__in=ids):
        history.record_deleted(actor, lines)
        lines.delete()
