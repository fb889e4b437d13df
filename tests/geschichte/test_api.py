import uuid

import pytest
from django.db import connection

from document.services.documents import delete_document
from familienarchiv.account.models import Change
from geschichte.models import Geschichte, JourneyItem
from geschichte.services.items import reorder_items
from tests.factories import UserFactory, make_document, make_person
from tests.geschichte.making import make_journey, make_story, order_of
from tests.support import JsonClient, at_once, error_of, logged_in, refused_by

INVALID = (400, "VALIDATION_ERROR")


@pytest.fixture
def journey(curator):
    return make_journey(curator, (make_document("A"), "Anmerkung"), "B", make_document("C"))


def url(journey, *parts):
    return "/".join(map(str, ("/api/geschichten", journey.pk, *parts)))


def ids(journey):
    return [str(item.pk) for item in journey.items.all()]


def test_a_geschichte_from_creation_to_deletion(api, curator):
    person = make_person()
    created = api.post("/api/geschichten", {"title": "Neu", "body": "Text", "personIds": [person.pk]})
    body = created.json()
    assert (created.status_code, body["type"], body["status"], body["items"]) == (201, "STORY", "DRAFT", [])
    assert body["author"] == {"id": str(curator.pk), "name": "Karin Kurator"}
    address = f"/api/geschichten/{body['id']}"
    body = api.patch(address, {"status": "PUBLISHED"}).json()
    assert (body["title"], body["body"], body["personIds"]) == ("Neu", "Text", [str(person.pk)])
    assert body["publishedAt"]
    assert api.patch(address, {"body": None}).json()["body"] is None
    assert api.get("/api/geschichten?status=DRAFT").json()["count"] == 0
    assert api.delete(address).status_code == 204
    assert error_of(api.get(address)) == (404, "GESCHICHTE_NOT_FOUND")


@pytest.mark.parametrize(
    ("body", "error"),
    [
        ({"title": "x" * 256}, (400, "GESCHICHTE_TITLE_TOO_LONG")),
        ({"title": " "}, INVALID),
        ({"title": None}, INVALID),
        ({"body": "a\x00b"}, INVALID),
        ({"status": "SECRET"}, INVALID),
        ({"type": "STORY"}, INVALID),
        ({"personIds": [uuid.UUID(int=1)]}, (404, "PERSON_NOT_FOUND")),
    ],
)
def test_broken_rules(api, journey, body, error):
    assert error_of(api.patch(url(journey), body)) == error


def test_appending(api, journey, curator):
    answer = api.post(url(journey, "items"), {"note": "D"})
    assert (answer.status_code, answer.json()["position"]) == (201, 4)
    assert error_of(api.post(url(journey, "items"), {"note": " "})) == INVALID
    assert error_of(api.post(url(journey, "items"), {"documentId": uuid.uuid4()})) == (
        404,
        "DOCUMENT_NOT_FOUND",
    )
    assert error_of(api.post(url(make_story(curator), "items"), {"note": "x"})) == INVALID


def test_the_database_defers_unique_positions_and_refuses_bad_ones(journey):
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT condeferrable, condeferred FROM pg_constraint WHERE conname = %s",
            ["unique_journey_item_position"],
        )
        assert cursor.fetchall() == [(True, True)]
    with refused_by("unique_journey_item_position"):
        JourneyItem.objects.create(geschichte=journey, position=1, note="doppelt")
        connection.check_constraints()
    with refused_by("chk_journey_item_position"):
        JourneyItem.objects.create(geschichte=journey, position=0, note="null")


def test_a_swap(api, journey):
    a, b, c = ids(journey)
    items = api.put(url(journey, "items/reorder"), {"itemIds": [b, a, c]}).json()["items"]
    connection.check_constraints()
    assert [(item["id"], item["position"]) for item in items] == [(b, 1), (a, 2), (c, 3)]


def test_a_reorder_must_name_exactly_the_current_items(api, journey):
    a, b, c = ids(journey)
    for stale in ([], [b, a], [b, a, a], [c, b, a, a], [c, b, a, uuid.uuid4()]):
        answer = api.put(url(journey, "items/reorder"), {"itemIds": stale})
        assert error_of(answer) == (409, "JOURNEY_ITEM_POSITION_CONFLICT")
    assert order_of(journey) == ["A", "B", "C"]


def test_simultaneous_appends_all_succeed(transactional_db, curator):
    journey = make_journey(curator)
    clients = [logged_in(curator, JsonClient) for _ in range(6)]
    answers = at_once(*(lambda c=c: c.post(url(journey, "items"), {"note": "x"}) for c in clients))
    assert sorted(answer.json()["position"] for answer in answers) == [1, 2, 3, 4, 5, 6]
    assert journey.items.count() == 6


def test_patch_sets_clears_and_leaves_alone(api, journey):
    letter, bridge, _ = (url(journey, "items", pk) for pk in ids(journey))
    assert api.patch(letter, {}).json()["note"] == "Anmerkung"
    assert api.patch(letter, {"note": "Neu"}).json()["note"] == "Neu"
    cleared = api.patch(letter, {"note": None}).json()
    assert cleared["note"] is None
    assert cleared["documentId"]
    for nothing in (None, "", " \n"):
        assert error_of(api.patch(bridge, {"note": nothing})) == INVALID
    assert error_of(api.patch(letter, {"documentId": None})) == INVALID
    assert api.patch(letter, {"documentId": None, "note": "Nur Text"}).json()["documentRemoved"] is False


def test_an_item_under_another_geschichte_is_not_found(api, journey, curator):
    other = make_journey(curator, "X")
    for pk in (ids(journey)[0], uuid.uuid4(), "keine-id"):
        for answer in (
            api.patch(url(other, "items", pk), {"note": "y"}),
            api.delete(url(other, "items", pk)),
        ):
            assert error_of(answer) == (404, "JOURNEY_ITEM_NOT_FOUND")
    assert order_of(journey) == ["A", "B", "C"]


def test_a_deleted_document_leaves_its_items_in_place(api, journey, curator):
    for item in journey.items.exclude(document=None):
        delete_document(actor=curator, document_id=item.document_id)
    items = api.get(url(journey)).json()["items"]
    assert [(item["documentId"], item["documentRemoved"], item["note"]) for item in items] == [
        (None, True, "Anmerkung"),
        (None, False, "B"),
        (None, True, None),
    ]
    assert api.patch(url(journey, "items", items[2]["id"]), {}).json() == items[2]
    assert error_of(api.patch(url(journey, "items", items[0]["id"]), {"note": None})) == INVALID


def test_the_history_has_one_line_for_a_run_of_reorders(api, journey, curator):
    a, b, c = ids(journey)
    colleague = UserFactory(role="curator")
    for actor, order in (
        (curator, [b, a, c]),
        (curator, [b, c, a]),
        (curator, [c, b, a]),
        (colleague, [a, b, c]),
    ):
        reorder_items(actor=actor, geschichte_id=journey.pk, item_ids=order)
    assert api.delete(url(journey, "items", a)).status_code == 204
    lines = list(Change.objects.filter(subject_id=journey.pk).order_by("created_at"))
    assert [line.action.removeprefix("JOURNEY_") for line in lines] == [
        "CREATED",
        *["ITEM_ADDED"] * 3,
        *["ITEMS_REORDERED"] * 2,
        "ITEM_REMOVED",
    ]
    assert (lines[4].before["item_ids"], lines[4].after["item_ids"]) == ([a, b, c], [c, b, a])
    assert lines[-1].details["item"]["note"] == "Anmerkung"
    assert [item.position for item in journey.items.all()] == [1, 2]


def test_readers_read_what_is_published_and_write_nothing(reader, journey, curator):
    client, item = logged_in(reader, JsonClient), url(journey, "items", ids(journey)[0])
    assert client.get(url(journey)).status_code == 200
    assert error_of(client.get(url(make_story(curator, status="DRAFT")))) == (404, "GESCHICHTE_NOT_FOUND")
    writes = (client.post(url(journey, "items"), {}), client.patch(item, {}), client.delete(url(journey)))
    assert {answer.status_code for answer in writes} == {403}


def test_no_response_carries_the_authors_address(as_reader):
    author = UserFactory(role="curator", username="oma@example.org", email="oma@example.org")
    journey = make_journey(author, "Text")
    pages = [journey.get_absolute_url() + path for path in ("", "alles/")]
    for address in ("/api/geschichten", url(journey), "/geschichten/", *pages):
        text = as_reader.get(address).text
        assert "oma" in text
        assert "example.org" not in text
    author.delete()
    assert Geschichte.objects.get().author is None
