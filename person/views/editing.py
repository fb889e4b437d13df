"""Creating, editing and deleting a person, and saying "Das bin ich"."""

import uuid

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from familienarchiv.account.access import UserRequest, any_role_may_post, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.account.services.users import set_own_person
from familienarchiv.base.forms import errors_on
from person.forms.person import PersonForm
from person.models import Person
from person.queries.duplicates import likely_duplicates
from person.queries.persons import PersonRef, get_person
from person.queries.relationships import relationships_of
from person.services.persons import PersonValues, check_person, create_person, delete_person, update_person


def unconfirmed_duplicates(request: UserRequest, values: PersonValues) -> list[PersonRef]:
    """Whom the curator should see before a new person is saved. A broken rule is raised first."""
    draft = Person()
    values.assign_to(draft)
    check_person(draft)
    return [] if "not_a_duplicate" in request.POST else likely_duplicates(draft)


@curator_required
def person_create(request: UserRequest) -> HttpResponse:
    form, duplicates = PersonForm(request.POST or None, PersonValues(family_member=True)), []
    if form.is_valid():
        with errors_on(form):
            if not (duplicates := unconfirmed_duplicates(request, form.values())):
                person = create_person(actor=request.user, values=form.values())
                messages.success(request, _("%(name)s steht jetzt im Archiv.") % {"name": person})
                return redirect(person)
    return render(request, "person/form.html", {"form": form, "duplicates": duplicates})


@curator_required
@transaction.atomic
def person_edit(request: UserRequest, person_id: uuid.UUID) -> HttpResponse:
    if not request.POST:
        person: Person | None = get_person(person_id)
    else:
        person = Person.objects.select_for_update().filter(pk=person_id).first()
    if person:
        form = PersonForm(request.POST or None, PersonValues.of(person), changed_by=last_editor(person_id))
    else:
        # Deleted or merged meanwhile: the service says so beside what was typed.
        form = PersonForm(PersonForm.without_version(request.POST), PersonValues())
    if form.is_valid():
        with errors_on(form):
            saved = update_person(actor=request.user, person_id=person_id, values=form.values())
            messages.success(request, _("Die Änderungen sind gespeichert."))
            return redirect(saved)
    return render(request, "person/form.html", {"form": form, "person": person and PersonRef.of(person)})


@curator_required
def person_delete(request: UserRequest, person_id: uuid.UUID) -> HttpResponse:
    person = PersonRef.of(get_person(person_id))
    if request.method == "POST":
        delete_person(actor=request.user, person_id=person.id)
        message = _("%(name)s ist gelöscht. In der Chronik kannst du die Person zurückholen.")
        messages.success(request, message % {"name": person})
        return redirect("person:list")
    context = {"person": person, "relationships": relationships_of(person.id).count()}
    return render(request, "person/delete.html", context)


@any_role_may_post
@require_POST
def this_is_me(request: UserRequest, person_id: uuid.UUID) -> HttpResponse:
    person, mine = get_person(person_id), "not_me" not in request.POST
    set_own_person(user=request.user, person_id=person.pk if mine else None)
    if mine:
        messages.success(request, _("Ab jetzt steht bei jeder Person, wie sie mit dir verwandt ist."))
    return redirect(person)
