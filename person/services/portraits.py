import uuid
from typing import IO

from django.core.files import File
from django.db import transaction

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from person.models import Person
from person.portraits import portrait_file
from person.queries.persons import get_person


@transaction.atomic
def set_portrait(
    *, actor: User | None, person_id: uuid.UUID | str, file: "IO[bytes] | File[bytes] | None"
) -> Person:
    """None removes the portrait. The former file stays in the storage, for the history."""
    picture = "" if file is None else portrait_file(file)
    person = get_person(person_id, for_update=True)
    before = history.snapshot(person)
    person.portrait = picture
    person.save(update_fields=["portrait"])
    history.record_updated(actor, person, before)
    return person
