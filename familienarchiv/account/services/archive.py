from django.db import transaction

from familienarchiv.account.models import Archive, User
from familienarchiv.account.services import history
from familienarchiv.base.models import check_fields


def locked_archive() -> Archive:
    return Archive.objects.select_for_update().get_or_create(pk=Archive.ONLY_ID)[0]


@transaction.atomic
def name_archive(*, actor: User, name: str) -> None:
    archive = locked_archive()
    before = history.snapshot(archive)
    archive.name = " ".join(name.split())
    check_fields(archive)
    archive.save()
    history.record_updated(actor, archive, before)
