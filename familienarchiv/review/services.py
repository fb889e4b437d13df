from dataclasses import asdict

from django.db import transaction
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import saving
from familienarchiv.review.models import DismissedHint
from familienarchiv.review.queries import HintKey, still_holds
from person.services.relationships import lock_relationships


@transaction.atomic
def dismiss_hint(*, actor: User | None, key: HintKey) -> DismissedHint:
    # A merge takes this lock too, and so does the second half of a double click.
    lock_relationships()
    if not still_holds(key):
        message = _("Die Angaben zu diesem Hinweis wurden inzwischen geändert. Bitte sieh noch einmal nach.")
        raise DomainError("HINT_CONFLICT", message)
    with saving():
        mark, is_new = DismissedHint.objects.get_or_create(**asdict(key))
    if is_new:
        history.record_action(actor, "HINT_DISMISSED", mark, details={"hint": history.snapshot(mark)})
    return mark


@transaction.atomic
def show_hint_again(*, actor: User | None, key: HintKey) -> None:
    lock_relationships()
    for mark in DismissedHint.objects.filter(**asdict(key)):
        history.record_action(actor, "HINT_SHOWN_AGAIN", mark, details={"hint": history.snapshot(mark)})
        mark.delete()
