import uuid
from functools import partial

import pytest
from django.db import IntegrityError, connection, transaction

from familienarchiv.base.dates import Precision
from tests.factories import UserFactory, make_document, make_person
from tests.support import JsonClient, at_once, error_of, html, logged_in, refused_by, text_of
from tests.timeline.support import make_event
from timeline.models import TimelineEvent

pytestmark = pytest.mark.django_db
EVENTS = "/api/timeline/events"
BODY = {"title": "Umzug", "type": "PERSONAL", "eventDate": "1914-06-01", "precision": "DAY", "version": 0}


@pytest.fixture(params=["create", "update"])
def write(request, api):
    if request.param == "create":
        return lambda **body: api.post(EVENTS, BODY | body)
    return lambda **body: api.put(f"{EVENTS}/{make_event().pk}", BODY | body)


@pytest.mark.parametrize(
    ("precision", "label"), [("SEASON", "Sommer 1914"), ("APPROX", "ca. Juni 1914"), ("YEAR", "1914")]
)
def test_vague_precisions_are_legal(write, precision, label):
    assert write(precision=precision).json()["dateLabel"] == label


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ({"precision": "UNKNOWN"}, "INVALID_DATE_PRECISION"),
        ({"precision": "UNKNOWN", "eventDate": None}, "INVALID_DATE_PRECISION"),
        ({"precision": "RANGE"}, "INVALID_DATE_RANGE"),
        ({"eventDateEnd": "1918-01-01"}, "INVALID_DATE_RANGE"),
        ({"precision": "RANGE", "eventDateEnd": "1913-01-01"}, "INVALID_DATE_RANGE"),
        ({"title": "x" * 256}, "TIMELINE_TITLE_TOO_LONG"),
        ({"title": " "}, "VALIDATION_ERROR"),
        ({"type": "WORLD"}, "VALIDATION_ERROR"),
    ],
)
def test_the_service_refuses(write, body, code):
    assert error_of(write(**body)) == (400, code)


@pytest.mark.parametrize(
    ("columns", "constraint"),
    [
        ({"precision": "UNKNOWN"}, "chk_timeline_event_precision"),
        ({"precision": "WEEK"}, "chk_timeline_event_precision_values"),
        ({"precision": "RANGE"}, "chk_timeline_event_range"),
        ({"event_date_end": "1918-01-01"}, "chk_timeline_event_range"),
        ({"precision": "RANGE", "event_date_end": "1900-01-01"}, "chk_timeline_event_range"),
        ({"type": "WORLD"}, "chk_timeline_event_type"),
    ],
)
def test_the_database_refuses(columns, constraint):
    make_event()
    with refused_by(constraint):
        TimelineEvent.objects.update(**columns)


@pytest.mark.parametrize("column", ["event_date", "precision", "created_by", "updated_by"])
def test_never_null(column):
    make_event()
    with pytest.raises(IntegrityError, match="not-null"), transaction.atomic():
        TimelineEvent.objects.update(**{column: None})


def test_authorship_comes_from_the_login_and_never_from_the_request(api, curator):
    forged = {"createdBy": str(uuid.uuid4()), "updatedBy": str(uuid.uuid4())}
    created = api.post(EVENTS, BODY | forged | {"version": 7}).json()
    assert (created["createdBy"], created["updatedBy"], created["version"]) == (
        str(curator.pk),
        str(curator.pk),
        0,
    )
    second = UserFactory(role="curator")
    updated = logged_in(second, JsonClient).put(f"{EVENTS}/{created['id']}", created | forged).json()
    assert (updated["createdBy"], updated["updatedBy"], updated["version"]) == (
        str(curator.pk),
        str(second.pk),
        1,
    )


@pytest.mark.django_db(transaction=True)
def test_of_two_simultaneous_saves_exactly_one_wins(curator):
    url = f"{EVENTS}/{make_event().pk}"
    saves = [partial(logged_in(curator, JsonClient).put, url, BODY | {"title": title}) for title in "AB"]
    won, lost = sorted(at_once(*saves), key=lambda response: response.status_code)
    assert (won.status_code, error_of(lost)) == (200, (409, "TIMELINE_EVENT_CONFLICT"))
    assert TimelineEvent.objects.values_list("title", "version").get() == (won.json()["title"], 1)


def test_in_the_browser_the_loser_sees_both_versions_and_may_save_again(as_curator, api):
    event = make_event()
    api.put(f"{EVENTS}/{event.pk}", BODY | {"title": "Ihre Fassung"})
    url = f"/zeitstrahl/ereignis/{event.pk}/bearbeiten/"
    mine = {"title": "Meine Fassung", "event_date": "Sommer 1914", "type": "PERSONAL", "version": 0}
    page = html(as_curator.post(url, mine))
    assert "Ihre Fassung" in text_of(page.select_one("#andere-fassung"))
    assert page.select_one("[name=title]")["value"] == "Meine Fassung"
    as_curator.post(url, mine | {"version": page.select_one("[name=version]")["value"]})
    event.refresh_from_db()
    assert (event.title, event.date.precision) == ("Meine Fassung", Precision.SEASON)


@pytest.mark.parametrize("kind", ["birth", "death", "marriage"])
def test_a_derived_id_cannot_be_written(api, kind):
    url = f"{EVENTS}/{kind}:{make_person().pk}"
    assert error_of(api.put(url, BODY)) == error_of(api.delete(url)) == (400, "VALIDATION_ERROR")


def test_deleting_a_person_or_a_document_drops_only_the_link(api):
    person, letter = make_person(), make_document()
    event = make_event(persons=[person], documents=[letter])
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM person_person; DELETE FROM document_document")
    connection.check_constraints()
    shown = api.get(f"{EVENTS}/{event.pk}").json()
    assert (shown["title"], shown["personIds"], shown["documentIds"]) == ("Umzug", [], [])


def test_an_event_starts_prefilled_from_a_letter(as_curator):
    anna = make_person()
    letter = make_document(date="Sommer 1914", senders=[anna])
    page = html(as_curator.get(f"/zeitstrahl/ereignis/neu/?dokument={letter.pk}"))
    assert page.select_one("[name=event_date]")["value"] == "Sommer 1914"
    assert [box["value"] for box in page.select(".picker-chosen input")] == [str(anna.pk), str(letter.pk)]


def test_world_history_is_added_once(as_curator):
    as_curator.post("/zeitstrahl/weltgeschichte/")
    count = TimelineEvent.objects.filter(type="HISTORICAL").count()
    as_curator.post("/zeitstrahl/weltgeschichte/")
    assert TimelineEvent.objects.count() == count > 20
    assert (
        TimelineEvent.objects.get(title="Erster Weltkrieg").date.label == "28. Juli 1914 – 11. November 1918"
    )


def test_saving_an_event_that_was_deleted_meanwhile_keeps_the_text_as_a_new_one(as_curator):
    typed = {"title": "Meine Fassung", "event_date": "1914", "type": "PERSONAL", "version": 0}
    form = html(as_curator.post(f"/zeitstrahl/ereignis/{uuid.uuid4()}/bearbeiten/", typed)).select_one(
        "main form"
    )
    assert (form["action"], form.select_one("[name=title]")["value"]) == (
        "/zeitstrahl/ereignis/neu/",
        "Meine Fassung",
    )
