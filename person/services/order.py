"""Puts children in the order that the family knows and their dates do not tell."""

import uuid
from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from familienarchiv.account.models import Change, User
from familienarchiv.account.services import history
from familienarchiv.base.errors import invalid
from person.models import Person
from person.order import in_birth_order, may_swap
from person.queries.persons import get_person, person_not_found
from person.services.persons import PersonValues, update_person


def order_children(
    *, actor: User | None, person_id: uuid.UUID, broods: Sequence[Sequence[uuid.UUID]]
) -> Change | None:
    """Each brood is the children of one couple, eldest first. `person_id` is on whose page it is done.

    One line of the history, which it returns; None if they stood in that order already.
    """
    with history.one_line(actor, "CHILDREN_ORDERED", get_person(person_id)) as line:
        ids = {pk for brood in broods for pk in brood}
        persons = {
            one.pk: one for one in Person.objects.filter(pk__in=ids).select_for_update().order_by("pk")
        }
        if len(persons) < len(ids):
            raise person_not_found()
        for brood in broods:
            children = [persons[pk] for pk in brood]
            _check(children)
            if children != in_birth_order(children):
                for place, child in enumerate(children, 1):
                    values = replace(PersonValues.of(child), birth_order=place)
                    update_person(actor=actor, person_id=child.pk, values=values)
    return line if "parts" in line.details else None


def _check(children: list[Person]) -> None:
    for index, first in enumerate(children):
        if elder := next((one for one in children[index + 1 :] if not may_swap(one, first)), None):
            message = _("%(elder)s ist den Daten nach älter als %(younger)s.")
            raise invalid(message % {"elder": elder, "younger": first})
