"""A new wording is collected once its record is committed, so that no save or import waits for it."""

from typing import Any

from django.db import models, transaction
from django.db.models.signals import post_save
from django.dispatch import receiver

from familienarchiv.account.services.history import imported
from familienarchiv.account.undo import erased
from familienarchiv.place.columns import columns
from familienarchiv.place.services.collecting import collect, collect_all
from familienarchiv.place.services.erasing import forget_unused_wordings


def _collect_own(sender: type[models.Model], instance: models.Model, **signal: Any) -> None:
    if signal["raw"] or instance.get_deferred_fields():
        return
    own = (column.wording_of(instance) for column in columns().values() if column.model is sender)
    if uses := dict.fromkeys(filter(None, own), 1):
        transaction.on_commit(lambda: collect(uses), robust=True)


for _column in columns().values():
    post_save.connect(_collect_own, sender=_column.model)


@receiver(imported)
def _collect_imported(**_signal: Any) -> None:
    transaction.on_commit(collect_all, robust=True)


@receiver(erased)
def _forget(**_signal: Any) -> None:
    forget_unused_wordings()
