from familienarchiv.account.models import Change
from familienarchiv.place.models import Place
from familienarchiv.place.queries.places import all_places
from tests.support import html, text_of


def place(name):
    """As a curator has it, once a page has shown it."""
    all_places()
    return Place.objects.get(name=name)


def places():
    return {one.name: sorted(one.wordings) for one in all_places()}


def texts(client, address, selector):
    response = client.get(address)
    assert response.status_code == 200
    return [text_of(found) for found in html(response).select(selector)]


def take_back(client, action):
    line = Change.objects.filter(action=action, part_of=None).latest("created_at")
    response = client.post(f"/chronik/{line.pk}/")
    assert response.status_code == 302, text_of(html(response))
    return response


def is_near(position, latitude, longitude):
    return abs(position.latitude - latitude) < 0.2 and abs(position.longitude - longitude) < 0.3
