"""The forms behind "Woher wissen wir das?" on a person's page."""

import uuid

from django.db import transaction
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.account.queries.changes import last_editor
from familienarchiv.base.forms import errors_on
from person.forms.citation import NewCitationForm, StoredCitationForm
from person.queries.citation_refs import Subject
from person.queries.facts import citations_of, get_citation
from person.queries.family import family_of
from person.queries.life import Life
from person.queries.persons import get_person
from person.queries.profile import Profile
from person.services.citations import CitationValues, create_citation, delete_citation, update_citation
from person.services.sources import source_for
from person.views.life import form_response, saved_response

_FIELDS = "person/life_fields.html#citation"


@curator_required
def citation_create(request: UserRequest, person_id: uuid.UUID) -> HttpResponse:
    person = get_person(person_id)
    lines = Life.of(Profile.of(person), family_of(person.pk)).possible
    form = NewCitationForm(request.POST or None, lines=lines, asked=request.GET.get("zu", ""))
    if form.is_valid():
        with errors_on(form), transaction.atomic():
            subject, source = form.chosen_subject(), source_for(actor=request.user, named=form.source())
            values = CitationValues(source_id=source.pk, about=subject.about, **form.texts())
            create_citation(actor=request.user, values=values, **{f"{subject.kind}_id": subject.id})
            return saved_response(request, person, _("Die Quelle ist eingetragen."), line_key=subject.key)
    return form_response(request, person, _FIELDS, form=form, heading=_("Woher wissen wir das?"))


@curator_required
@transaction.atomic
def citation_edit(request: UserRequest, person_id: uuid.UUID, citation_id: uuid.UUID) -> HttpResponse:
    person = get_person(person_id)
    citations = citations_of(person.pk)
    citation = get_citation(citation_id, citations.select_for_update() if request.POST else citations)
    form = StoredCitationForm(request.POST or None, citation, changed_by=last_editor(citation.pk))
    if form.is_valid():
        with errors_on(form), transaction.atomic():
            source = source_for(actor=request.user, named=form.source())
            values = CitationValues(source_id=source.pk, about=citation.about, **form.texts())
            update_citation(actor=request.user, citation_id=citation.pk, values=values)
            done = _("Die Änderungen sind gespeichert.")
            return saved_response(request, person, done, line_key=Subject.of(citation).key)
    return form_response(
        request,
        person,
        _FIELDS,
        form=form,
        heading=_("Beleg bearbeiten"),
        delete_url=reverse("person:delete_citation", args=[person.pk, citation.pk]),
        delete_word=_("Beleg entfernen"),
    )


@curator_required
def citation_delete(request: UserRequest, person_id: uuid.UUID, citation_id: uuid.UUID) -> HttpResponse:
    person = get_person(person_id)
    citation = get_citation(citation_id, citations_of(person.pk))
    if request.method != "POST":
        template = "person/life_fields.html#delete_citation"
        return form_response(request, person, template, heading=_("Beleg entfernen?"), citation=citation)
    delete_citation(actor=request.user, citation_id=citation.pk)
    return saved_response(request, person, _("Der Beleg ist entfernt."), line_key=Subject.of(citation).key)
