import re
import uuid
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import partial
from typing import IO

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Substr
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import invalid
from person.models import Person
from person.portraits import Crop, portrait_file
from person.queries.persons import get_person

_FOLDER = "portraits"
_ORIGIN = re.compile(r"([0-9a-f]{32})-")
_ORIGIN_LENGTH = 33


@transaction.atomic
def set_portrait(
    *,
    actor: User | None,
    person_id: uuid.UUID | str,
    file: "IO[bytes] | File[bytes] | None",
    crop: Crop | None = None,
    origins: Sequence[uuid.UUID] = (),
) -> Person:
    """None removes the portrait. The former file stays in the storage, for the history.

    `origins` are one or two records that the picture is a part of. The file's name remembers them.
    """
    picture = None if file is None else portrait_file(file, crop)
    if picture:
        picture.name = "".join(f"{origin.hex}-" for origin in origins) + str(picture.name)
    person = get_person(person_id, for_update=True)
    before = history.snapshot(person)
    person.portrait = picture or ""
    person.save(update_fields=["portrait"])
    history.record_updated(actor, person, before)
    return person


@transaction.atomic
def crop_portrait(*, actor: User | None, person_id: uuid.UUID | str, crop: Crop) -> Person:
    stored = get_person(person_id, for_update=True).portrait
    if not (stored.name and stored.storage.exists(stored.name)):
        raise invalid(_("Bitte wähle zuerst ein Bild aus."), field="portrait")
    with stored.open("rb") as file:
        return set_portrait(
            actor=actor, person_id=person_id, file=file, crop=crop, origins=origins_of(stored.name)
        )


def withdraw_portraits(*, actor: User | None, origins: Collection[uuid.UUID]) -> None:
    """Those that are parts of these records, which readers are no longer to see."""
    for person_id in list(_cut_from(origins).values_list("pk", flat=True)):
        set_portrait(actor=actor, person_id=person_id, file=None)


def erase_portraits(origins: Collection[uuid.UUID]) -> None:
    """Likewise, but for good: with the former ones, and without a line in the history."""
    _cut_from(origins).update(portrait="")
    with suppress(FileNotFoundError):
        for name in default_storage.listdir(_FOLDER)[1]:
            if any(origin in origins for origin in origins_of(name)):
                transaction.on_commit(partial(default_storage.delete, f"{_FOLDER}/{name}"))


def origins_of(file_name: str) -> list[uuid.UUID]:
    return [uuid.UUID(digits) for digits in _ORIGIN.findall(file_name)]


def _cut_from(origins: Collection[uuid.UUID]) -> QuerySet[Person]:
    marks, start = [f"{origin.hex}-" for origin in origins], len(f"{_FOLDER}/") + 1
    return Person.objects.alias(
        one=Substr("portrait", start, _ORIGIN_LENGTH),
        other=Substr("portrait", start + _ORIGIN_LENGTH, _ORIGIN_LENGTH),
    ).filter(Q(one__in=marks) | Q(other__in=marks))
