from django.http import HttpResponse
from django.shortcuts import render

from familienarchiv.account.access import UserRequest
from person.forms.person import SecondPersonForm
from person.models import Person
from person.queries.kinship import kinship
from person.queries.persons import PersonRef, get_person
from person.views.reading import follows_merges


@follows_merges
def kinship_page(request: UserRequest, person: Person) -> HttpResponse:
    form = SecondPersonForm(request.GET or None)
    context: dict[str, object] = {"person": PersonRef.of(person), "form": form}
    if form.is_valid():
        other = get_person(form.cleaned_data["mit"])
        context |= {"other": PersonRef.of(other), "kinship": kinship(person.pk, other.pk)}
    fragment = request.headers.get("HX-Target") == "kinship"
    return render(request, "person/kinship.html#answer" if fragment else "person/kinship.html", context)
