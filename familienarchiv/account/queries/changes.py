import uuid

from django.db.models import Q, QuerySet

from familienarchiv.account.models import Change, User


def visible_changes(user: User) -> QuerySet[Change]:
    """Newest first. What happens to accounts is the admins' business."""
    changes = Change.objects.order_by("-created_at")
    if not user.can_write:
        return changes.none()
    return changes if user.is_admin else changes.exclude(subject_type__startswith="account.")


def concerning(record_id: uuid.UUID | str) -> Q:
    """Changes of the record and of its parts."""
    return Q(subject_id=record_id) | Q(owner_ids__contains=[record_id])
