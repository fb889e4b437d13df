"""Adding, editing and removing relationships: in place with htmx, and on a page of their own without it."""

import uuid
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import reswap, retarget

from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.base.forms import errors_on
from person.forms.relationship import CoupleForm, RelativeForm, StoredRelationshipForm
from person.models import Relationship
from person.queries.family import family_of
from person.queries.household import unlinked_parents
from person.queries.persons import PersonRef, get_person
from person.queries.relationships import get_relationship
from person.roles import Role, other_end, role_in
from person.services.persons import PersonValues
from person.services.relationships import (
    create_relationship,
    delete_relationship,
    lock_relationships,
    update_relationship,
)
from person.services.relatives import add_relative
from person.views.editing import unconfirmed_duplicates
from person.views.family import ADDITIONS, family_groups, slot_of


@curator_required
def relationship_create(request: UserRequest, person_id: uuid.UUID) -> HttpResponse:
    person = PersonRef.of(get_person(person_id))
    slot = request.GET.get("als", "andere")
    if not (addition := ADDITIONS.get(slot)):
        raise Http404
    form = RelativeForm(
        request.POST or None,
        slot=slot,
        role=addition.role,
        sex=addition.sex,
        family=family_of(person.id),
    )
    duplicates = []
    if form.is_valid():
        with errors_on(form):
            other = form.other()
            if isinstance(other, PersonValues):
                duplicates = unconfirmed_duplicates(request, other)
            if not duplicates:
                edge = add_relative(
                    actor=request.user,
                    person_id=person.id,
                    other=other,
                    values=form.values(),
                    incoming=bool(form.incoming),
                    further_parent_ids=form.further_parent_ids(),
                    further_child_ids=form.further_child_ids(),
                )
                done = _("%(name)s ist eingetragen.") % {"name": _other(edge, person)}
                return _saved(request, person, slot, done, added=form.cleaned_data["role"])
    context = {"form": form, "heading": addition.label, "duplicates": duplicates, "slot": slot}
    return _form(request, person, context)


@curator_required
def parents_as_couple(request: UserRequest, person_id: uuid.UUID) -> HttpResponse:
    person = PersonRef.of(get_person(person_id))
    if not (pair := unlinked_parents(family_of(person.id))):
        done = _("Die Eltern sind schon als Paar eingetragen, oder es sind nicht genau zwei.")
        return _saved(request, person, "paar", done)
    form = CoupleForm(request.POST or None, pair=pair)
    if form.is_valid():
        with errors_on(form):
            one, other = pair
            create_relationship(actor=request.user, person_id=one.id, other_id=other.id, values=form.values())
            done = _("%(one)s und %(other)s sind als Ehepaar eingetragen.") % {"one": one, "other": other}
            return _saved(request, person, "paar", done)
    in_place = "HX-Request" in request.headers
    template = "person/couple.html#form" if in_place else "person/couple.html"
    return render(request, template, {"form": form, "person": person, "in_place": in_place})


@curator_required
@transaction.atomic
def relationship_edit(request: UserRequest, person_id: uuid.UUID, relationship_id: uuid.UUID) -> HttpResponse:
    if request.method == "POST":
        lock_relationships()
    person = PersonRef.of(get_person(person_id))
    edge = get_relationship(person.id, relationship_id)
    initial = {
        "role": role_in(edge, person.id),
        "related_person_id": other_end(edge, person.id),
        "parent_kind": edge.parent_kind,
        "from_date": edge.since,
        "to_date": edge.until,
        "notes": edge.notes,
        "visibility": edge.visibility,
    }
    form = StoredRelationshipForm(
        request.POST or None, slot=f"edge-{edge.pk}", initial=initial, changed_by=last_editor(edge.pk)
    )
    if form.is_valid():
        with errors_on(form):
            update_relationship(
                actor=request.user,
                person_id=person.id,
                relationship_id=edge.pk,
                other_id=form.cleaned_data["related_person_id"],
                values=form.values(),
                incoming=form.incoming,
            )
            return _saved(request, person, edge.pk, _("Die Änderungen sind gespeichert."))
    return _form(
        request, person, {"form": form, "heading": _("Beziehung bearbeiten"), "relationship_id": edge.pk}
    )


@curator_required
def relationship_delete(
    request: UserRequest, person_id: uuid.UUID, relationship_id: uuid.UUID
) -> HttpResponse:
    person = PersonRef.of(get_person(person_id))
    edge = get_relationship(person.id, relationship_id)
    other = _other(edge, person)
    if request.method != "POST":
        return _form(request, person, {"heading": _("Beziehung entfernen?"), "other": other})
    delete_relationship(actor=request.user, person_id=person.id, relationship_id=edge.pk)
    done = _("Die Beziehung zu %(name)s ist entfernt.") % {"name": other}
    return _saved(request, person, slot_of(role_in(edge, person.id)), done)


def _other(edge: Relationship, person: PersonRef) -> str:
    return str(edge.related_person if edge.person_id == person.id else edge.person)


def _form(request: UserRequest, person: PersonRef, context: dict[str, Any]) -> HttpResponse:
    in_place = "HX-Request" in request.headers
    template = "person/relationship.html#form" if in_place else "person/relationship.html"
    return render(request, template, context | {"person": person, "in_place": in_place})


def _saved(
    request: UserRequest, person: PersonRef, slot: str | uuid.UUID, done: str, *, added: str = ""
) -> HttpResponse:
    """`added` is the role of a new relative. After the second parent follows the question about the two."""
    family = family_of(person.id)
    pair = unlinked_parents(family) if added == Role.PARENT else []
    if "HX-Request" not in request.headers:
        messages.success(request, done)
        return redirect("person:parents_as_couple", person.id) if pair else redirect(person.url)
    context = {
        "person": person,
        "groups": family_groups(request.user, family),
        "saved_slot": slot,
        "done": done,
        "couple_form": CoupleForm(None, pair=pair) if pair else None,
    }
    return reswap(retarget(render(request, "person/family.html", context), "#family"), "outerHTML")
