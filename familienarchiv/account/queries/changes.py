import uuid
from typing import cast

from django.db.models import Q, QuerySet
from django.utils.functional import lazy
from django_stubs_ext import StrOrPromise

from familienarchiv.account.models import Change, User


def visible_changes(user: User) -> QuerySet[Change]:
    """Newest first. What happens to accounts is the admins' business."""
    changes = Change.objects.defer("made").order_by("-created_at")
    if not user.can_write:
        return changes.none()
    return changes if user.is_admin else changes.exclude(subject_type__startswith="account.")


def concerning(record_id: uuid.UUID | str) -> Q:
    """Changes of the record and of its parts."""
    return Q(subject_id=record_id) | Q(owner_ids__contains=[record_id])


def last_editor(record_id: uuid.UUID | str) -> StrOrPromise:
    """The name of whoever changed the record last, looked up only when it is shown."""

    def name() -> str:
        lines = Change.objects.filter(subject_id=record_id).order_by("-created_at")
        editor = User.objects.filter(pk__in=lines.values("actor_id")[:1]).first()
        return editor.display_name if editor else ""

    return cast(StrOrPromise, lazy(name, str)())
