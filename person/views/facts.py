import uuid

from django.db import transaction
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.base.forms import errors_on
from person.forms.fact import NewFactForm, StoredFactForm
from person.queries.citation_refs import Subject
from person.queries.facts import couples_of, facts_of, get_fact
from person.queries.persons import get_person
from person.services.facts import create_fact, delete_fact, lock_fact, update_fact
from person.views.life import form_response, saved_response

_FIELDS = "person/life_fields.html#fact"


@curator_required
def fact_create(request: UserRequest, person_id: uuid.UUID) -> HttpResponse:
    person = get_person(person_id)
    couples = {
        edge.pk: str(edge.related_person if edge.person_id == person.pk else edge.person)
        for edge in couples_of(person.pk)
    }
    form = NewFactForm(request.POST or None, couples=couples)
    if form.is_valid():
        with errors_on(form):
            couple_id = form.cleaned_data["relationship_id"]
            fact = create_fact(
                actor=request.user,
                person_id=None if couple_id else person.pk,
                relationship_id=couple_id,
                values=form.values(),
            )
            done = _("„%(label)s“ ist eingetragen.") % {"label": fact.label}
            return saved_response(request, person, done, line_key=Subject("fact", fact.pk).key)
    return form_response(request, person, _FIELDS, form=form, heading=_("Angabe hinzufügen"))


@curator_required
@transaction.atomic
def fact_edit(request: UserRequest, person_id: uuid.UUID, fact_id: uuid.UUID) -> HttpResponse:
    person = get_person(person_id)
    fact = get_fact(fact_id, facts_of(person.pk))
    if request.method == "POST":
        fact = lock_fact(fact.pk)
    form = StoredFactForm(request.POST or None, fact, changed_by=last_editor(fact.pk))
    if form.is_valid():
        with errors_on(form):
            update_fact(actor=request.user, fact_id=fact.pk, values=form.values())
            done = _("Die Änderungen sind gespeichert.")
            return saved_response(request, person, done, line_key=Subject("fact", fact.pk).key)
    return form_response(
        request,
        person,
        _FIELDS,
        form=form,
        heading=_("Angabe bearbeiten"),
        delete_url=reverse("person:delete_fact", args=[person.pk, fact.pk]),
        delete_word=_("Angabe entfernen"),
    )


@curator_required
def fact_delete(request: UserRequest, person_id: uuid.UUID, fact_id: uuid.UUID) -> HttpResponse:
    person = get_person(person_id)
    fact = get_fact(fact_id, facts_of(person.pk))
    if request.method != "POST":
        template = "person/life_fields.html#delete_fact"
        return form_response(request, person, template, heading=_("Angabe entfernen?"), fact=fact)
    delete_fact(actor=request.user, fact_id=fact.pk)
    return saved_response(request, person, _("„%(label)s“ ist entfernt.") % {"label": fact.label})
