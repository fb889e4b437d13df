import uuid
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.dates import UNKNOWN, ArchiveDate
from familienarchiv.base.errors import invalid
from familienarchiv.base.models import check_fields, get_or_raise, saving
from familienarchiv.base.values import Values
from person import fact_types
from person.models import Fact, Relationship, RelationType
from person.queries.facts import COUPLE_TYPES, get_fact
from person.queries.persons import get_person
from person.queries.relationships import relationship_not_found
from person.services.relationships import lock_relationships
from person.services.stand_ins import refresh_stand_ins


@dataclass(frozen=True, kw_only=True)
class FactValues(Values):
    type: str
    name: str = ""
    value: str = ""
    date: ArchiveDate = UNKNOWN
    place: str = ""
    note: str = ""
    visibility: str = ""


def check_fact(fact: Fact) -> None:
    """The rules that need no other record. It reads no database, so that bulk imports can afford it."""
    _check_type(fact)
    check_fields(fact)
    if fact.type == fact_types.NAMED and not fact.name:
        raise invalid(_("Bitte gib dem Ereignis einen Namen, etwa „Kriegsgefangenschaft“."), field="name")


def check_couple(edge: Relationship) -> None:
    if edge.relation_type not in COUPLE_TYPES:
        message = _("Gemeinsame Lebensdaten gibt es nur bei einem Paar.")
        raise invalid(message, field="relationship_id")


@transaction.atomic
def create_fact(
    *,
    actor: User | None,
    person_id: uuid.UUID | str | None = None,
    relationship_id: uuid.UUID | str | None = None,
    values: FactValues,
) -> Fact:
    """Of the person, or of the couple whom the relationship joins."""
    fact = Fact()
    if relationship_id:
        lock_relationships()
        fact.relationship = get_or_raise(
            Relationship.objects.all(), relationship_id, relationship_not_found()
        )
    if person_id:
        fact.person = get_person(person_id, for_update=True)
    _assign(fact, values)
    check_fact(fact)
    if fact.relationship:
        check_couple(fact.relationship)
        _check_further_wedding(fact, fact.relationship)
    others = Fact.objects.filter(person=fact.person_id, relationship=fact.relationship_id)
    fact.position = others.aggregate(last=Max("position", default=0))["last"] + 1
    _save(fact)
    history.record_created(actor, fact)
    return fact


@transaction.atomic
def update_fact(*, actor: User | None, fact_id: uuid.UUID | str, values: FactValues) -> Fact:
    fact = lock_fact(fact_id)
    before, old = history.snapshot(fact), FactValues.of(fact)
    _assign(fact, values)
    # A file may bring an event without a name. That must not stand in the way of other corrections.
    if (fact.type, fact.name) == (old.type, old.name):
        check_fields(fact)
    else:
        check_fact(fact)
    if fact.relationship and fact.type != old.type:
        _check_further_wedding(fact, fact.relationship)
    _save(fact)
    history.record_updated(actor, fact, before)
    return fact


@transaction.atomic
def delete_fact(*, actor: User | None, fact_id: uuid.UUID | str) -> None:
    fact = lock_fact(fact_id)
    history.record_deleted(actor, fact)
    fact.delete()
    refresh_stand_ins([fact.person_id])


def lock_fact(fact_id: uuid.UUID | str) -> Fact:
    """Its owner first, as a merge does, so that the two cannot wait for each other."""
    if person_id := get_fact(fact_id).person_id:
        get_person(person_id, for_update=True)
    else:
        lock_relationships()
    return get_fact(fact_id, Fact.objects.select_for_update())


def _assign(fact: Fact, values: FactValues) -> None:
    values.assign_to(fact)
    fact.name, fact.value, fact.place = fact.name.strip(), fact.value.strip(), fact.place.strip()


def _save(fact: Fact) -> None:
    with saving():
        fact.save()
    refresh_stand_ins([fact.person_id])


def _check_type(fact: Fact) -> None:
    if bool(fact.person_id) == bool(fact.relationship_id):
        raise invalid(_("Eine Angabe gehört entweder zu einer Person oder zu einem Paar."))
    if fact.type in ("BIRT", "DEAT"):
        message = _("Geburt und Tod stehen bei der Person selbst. Trage sie unter „Person bearbeiten“ ein.")
        raise invalid(message, field="type")
    if fact.type not in fact_types.LABELS:
        raise invalid(_("Bitte wähle, worum es geht, etwa Taufe, Beruf oder Wohnort."), field="type")
    label = {"label": fact_types.LABELS[fact.type]}
    if fact.person_id and fact.type not in fact_types.OF_PERSONS:
        message = _("„%(label)s“ gehört zu einem Paar. Bitte gib an, mit wem.")
        raise invalid(message % label, field="type")
    if fact.relationship_id and fact.type not in fact_types.OF_COUPLES:
        message = _("„%(label)s“ gehört zu einer einzelnen Person, nicht zu einem Paar.")
        raise invalid(message % label, field="type")


def _check_further_wedding(fact: Fact, edge: Relationship) -> None:
    if fact.type != "MARR":
        return
    has_first = edge.relation_type == RelationType.SPOUSE_OF and edge.since != UNKNOWN
    if not has_first or (fact.date == edge.since and not fact.name):
        message = _(
            "Die erste Heirat steht bei der Ehe selbst, unter „Familie“. "
            "Hier steht nur eine weitere, etwa die kirchliche Trauung."
        )
        raise invalid(message, field="type")
