"""How the Chronik takes back what happens to persons and relationships."""

from dataclasses import replace

from django.utils.translation import gettext_lazy

from familienarchiv.account.models import Change, User
from familienarchiv.account.undo import Action, Changes, Outcome, Rule, assign, insert
from person.models import MergedPerson, Person, Relationship
from person.queries.persons import get_person
from person.services.merge import suggest_again
from person.services.persons import PersonValues, check_person, update_person
from person.services.relationships import RelationshipValues, check_relationship, update_relationship
from person.services.withdrawing import withdraw_persons, withdraw_relationships


def _update_person(actor: User, person: Person, changes: Changes) -> None:
    if "portrait" in changes:
        assign(actor, person, {"portrait": changes.pop("portrait")})
    update_person(actor=actor, person_id=person.pk, values=replace(PersonValues.of(person), **changes))


def _insert_person(actor: User, person: Person) -> None:
    check_person(person)
    MergedPerson.objects.filter(pk=person.pk).delete()
    insert(actor, person)


def _update_relationship(actor: User, edge: Relationship, changes: Changes) -> None:
    start = changes.pop("person_id", edge.person_id)
    end = changes.pop("related_person_id", edge.related_person_id)
    # The service wants to be told the end that stays.
    incoming = start not in (edge.person_id, edge.related_person_id)
    update_relationship(
        actor=actor,
        person_id=end if incoming else start,
        other_id=start if incoming else end,
        incoming=incoming,
        relationship_id=edge.pk,
        values=replace(RelationshipValues.of(edge), **changes),
    )


def _insert_relationship(actor: User, edge: Relationship) -> None:
    check_relationship(edge)
    insert(actor, edge)
    # Flags both ends as family.
    _update_relationship(actor, edge, {})


def _suggest_again(actor: User, change: Change) -> Outcome:
    person = get_person(str(change.subject_id))
    other = get_person(str(change.details["other_id"]))
    suggest_again(actor=actor, person_id=person.pk, other_id=other.pk)
    return Outcome(person, [])


RULES = {
    Relationship: Rule(_update_relationship, _insert_relationship, withdraw_relationships),
    Person: Rule(_update_person, _insert_person, withdraw_persons),
}
ACTIONS = {
    "KEPT_APART": Action(
        gettext_lazy("%(actor)s hat „%(subject)s“ und „%(label)s“ als verschiedene Personen markiert."),
        _suggest_again,
    ),
    "SUGGESTED_AGAIN": Action(
        gettext_lazy("%(actor)s lässt „%(subject)s“ und „%(label)s“ wieder als doppelt vorschlagen.")
    ),
}
