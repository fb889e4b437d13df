"""History lines that a run of small steps by one person shares."""

from datetime import timedelta

from django.db import models
from django.utils import timezone

from familienarchiv.account.models import Change, User
from familienarchiv.account.services.history import Snapshot, record_action

_LONGEST_PAUSE = timedelta(hours=1)
# A step that deletes more characters than this starts a new line, which keeps the deleted passage.
_SMALL_DELETION = 80


def record_in_run(
    actor: User | None, action: str, record: models.Model, *, before: Snapshot, after: Snapshot
) -> None:
    """Extends the record's last line if that is the same run. `details["steps"]` counts the steps."""
    if before == after:
        return
    now = timezone.now()
    last = Change.objects.filter(subject_id=record.pk).order_by("-created_at").first()
    if (
        last
        and (last.action, last.actor_id) == (action, actor.pk if actor else None)
        and "steps" in last.details
        and now - last.created_at < _LONGEST_PAUSE
        and len(str(before)) - len(str(after)) <= _SMALL_DELETION
    ):
        last.after, last.created_at, last.subject_label = after, now, str(record)
        last.details["steps"] += 1
        last.save()
    else:
        record_action(actor, action, record, before=before, after=after, details={"steps": 1})
