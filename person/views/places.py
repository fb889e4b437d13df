import uuid

from django.http import HttpResponse
from django.shortcuts import render

from familienarchiv.account.access import UserRequest
from familienarchiv.place.queries.life import life_path
from person.queries.persons import PersonRef, get_person


def places_of_life(request: UserRequest, person_id: uuid.UUID) -> HttpResponse:
    """A page of its own, or the section that a person's page fetches once it stands."""
    person = PersonRef.of(get_person(person_id))
    life = life_path(person.id)
    template = "person/places.html#section" if "HX-Request" in request.headers else "person/places.html"
    return render(request, template, {"person": person, "stops": life.stops, "path": life.path})
