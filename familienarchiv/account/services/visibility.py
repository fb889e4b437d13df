import uuid
from collections.abc import Collection

from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.account.undo import contributed
from familienarchiv.base.errors import invalid
from familienarchiv.base.visibility import Restrictable, Visibility


def set_visibility(
    *,
    actor: User,
    model: type[Restrictable],
    ids: Collection[uuid.UUID],
    visibility: str,
    field: str = "visibility",
) -> int:
    """For many records, as one line of the history. Returns how many of them that changed."""
    if visibility not in Visibility.values:
        raise invalid(_("Bitte wähle, wer das sehen darf."), field="visibility")
    update = contributed("RULES")[model].update
    with history.one_line(actor, "VISIBILITY_SET", model) as line:
        chosen = model._base_manager.filter(pk__in=ids).exclude(**{field: visibility})
        records = list(chosen.select_for_update(no_key=True).order_by("pk"))
        for record in records:
            update(actor, record, {field: visibility})
        names = model._meta.verbose_name_plural
        line.subject_label = str(records[0]) if len(records) == 1 else f"{len(records)} {names}"
        line.details["label"] = str(Visibility(visibility).label)
    return len(records)
