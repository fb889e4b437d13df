import datetime

import pytest
from django.db import IntegrityError, transaction

from familienarchiv.account.models import Change
from familienarchiv.base.dates import read_date
from person.models import Person
from person.services.persons import PersonValues, create_person
from tests.factories import make_document, make_person, relate
from tests.support import error_of, raises_code, refused_by

pytestmark = pytest.mark.django_db

POSSIBLE = [
    ("2.2.1503", "1503"),
    ("31.12.1503", "Dezember 1503"),
    ("28.2.1947", "Winter 1946/47"),
    ("um 1850", "1849"),
    ("vor 1900", "1850"),
    ("1950", "nach 1900"),
    ("1900–1905", "1901"),
    ("1905", "1900–1905"),
    ("", "1900"),
    ("1900", ""),
]
IMPOSSIBLE = [
    ("1941", "1906"),
    ("1.1.1504", "1503"),
    ("2.2.1503", "1.2.1503"),
    ("1.9.1914", "Sommer 1914"),
    ("nach 1900", "vor 1900"),
    ("um 1950", "um 1900"),
    ("1906", "1900–1905"),
]


def create(birth, death):
    values = PersonValues(first_name="Katharina", birth=read_date(birth), death=read_date(death))
    return create_person(actor=None, values=values)


@pytest.mark.parametrize(("birth", "death"), POSSIBLE)
def test_an_order_that_is_possible_is_stored_as_given(birth, death):
    person = Person.objects.get(pk=create(birth, death).pk)
    assert (person.birth, person.death) == (read_date(birth), read_date(death))


@pytest.mark.parametrize(("birth", "death"), IMPOSSIBLE)
def test_birth_certainly_after_death_is_refused_from_both_sides(birth, death):
    with raises_code("BIRTH_AFTER_DEATH"):
        create(birth, death)
    with refused_by("chk_person_birth_before_death"):
        make_person(birth=birth, death=death)


def test_the_order_also_holds_when_only_the_pair_is_rewritten():
    make_person(birth="1850", death="1900")
    with refused_by("chk_person_birth_before_death"):
        Person.objects.update(birth_date=datetime.date(1901, 1, 1))


@pytest.mark.parametrize("event", ["birth", "death"])
@pytest.mark.parametrize(
    ("date", "precision", "constraint"),
    [(None, "DAY", "coherence"), ("1900-01-01", "UNKNOWN", "coherence"), ("1900-01-01", "WEEK", "values")],
)
def test_date_and_precision_must_agree(api, event, date, precision, constraint):
    body = {"firstName": "A", f"{event}Date": date, f"{event}DatePrecision": precision}
    assert error_of(api.post("/api/persons", body)) == (400, "INVALID_DATE_PRECISION")
    url = f"/api/persons/{make_person().pk}"
    assert error_of(api.put(url, body)) == (400, "INVALID_DATE_PRECISION")
    with refused_by(f"chk_person_{event}_date_precision_{constraint}"):
        Person.objects.update(**{f"{event}_date": date, f"{event}_date_precision": precision})


@pytest.mark.parametrize("column", ["birth_date_precision", "death_date_precision"])
def test_a_precision_is_never_null(column):
    make_person()
    with pytest.raises(IntegrityError, match="not-null"), transaction.atomic():
        Person.objects.update(**{column: None})


def test_api_creates_with_defaults_and_moves_a_month_to_its_first_day(api):
    response = api.post(
        "/api/persons", {"lastName": "Berg", "birthDate": "1901-03-14", "birthDatePrecision": "MONTH"}
    )
    person = response.json()
    assert response.status_code == 201
    assert (person["birthDate"], person["birthLabel"]) == ("1901-03-01", "März 1901")
    assert (person["deathDate"], person["deathDatePrecision"], person["sex"]) == (None, "UNKNOWN", "U")


def test_api_refuses_birth_after_death_on_create_and_update(api):
    body = {"firstName": "Henry", "birthDateText": "1941", "deathDateText": "1906"}
    assert error_of(api.post("/api/persons", body)) == (400, "BIRTH_AFTER_DEATH")
    assert error_of(api.put(f"/api/persons/{make_person().pk}", body)) == (400, "BIRTH_AFTER_DEATH")


def test_sending_a_record_back_keeps_what_the_pair_cannot_say(api):
    url = f"/api/persons/{make_person(birth='vor 1900', death='1950–1955').pk}"
    saved = api.put(url, api.get(url).json() | {"notes": "neu"}).json()
    assert (saved["birthLabel"], saved["deathLabel"], saved["notes"]) == ("vor 1900", "1950–1955", "neu")


def test_update_sets_clears_and_leaves_alone_and_the_history_keeps_the_old_value(api, curator):
    person = make_person(birth="1900", death="1950", notes="alt")
    saved = api.put(
        f"/api/persons/{person.pk}", {"firstName": "Anne", "notes": None, "deathDate": None}
    ).json()
    assert (saved["displayName"], saved["notes"]) == ("Anne Berg", "")
    assert (saved["birthYear"], saved["deathYear"]) == (1900, None)
    change = Change.objects.get(subject_id=person.pk)
    assert (change.actor_id, change.before["notes"], change.after["notes"]) == (curator.pk, "alt", "")


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "firstName"),
        ({"firstName": "  "}, "firstName"),
        ({"firstName": "a\x00b"}, "firstName"),
        ({"lastName": "x" * 256}, "lastName"),
        ({"lastName": "B", "sex": "Q"}, "sex"),
        ({"lastName": "B", "birthDate": "0000-01-01", "birthDatePrecision": "YEAR"}, "birthDate"),
        ({"lastName": "B", "birthDate": "99999-01-01", "birthDatePrecision": "YEAR"}, "birthDate"),
        ({"lastName": "B", "birthDate": 1914, "birthDatePrecision": "YEAR"}, "birthDate"),
    ],
)
def test_bad_input_names_its_field(api, body, field):
    response = api.post("/api/persons", body)
    assert (*error_of(response), response.json()["field"]) == (400, "VALIDATION_ERROR", field)


@pytest.mark.parametrize("body", ["{", "[1]", "7"])
def test_a_malformed_body_is_a_400(api, body):
    assert error_of(api.post("/api/persons", body)) == (400, "VALIDATION_ERROR")


def test_the_list_shows_years_only_in_german_order(api):
    for name, birth in (("Ute Zander", ""), ("Ida Ärmel", "14.3.1901"), ("Bettina von Arnim", "")):
        make_person(name, birth)
    listing = api.get("/api/persons?limit=2").json()
    assert listing["count"] == 3
    assert [(p["displayName"], p["birthYear"]) for p in listing["items"]] == [
        ("Ida Ärmel", 1901),
        ("Bettina von Arnim", None),
    ]
    assert "birthDate" not in listing["items"][0]


def test_deleting_a_person_drops_only_the_links(api):
    person, child = make_person(), make_person("Kind Berg")
    relate(person, "PARENT_OF", child)
    letter = make_document(senders=[person], receivers=[child])
    assert api.delete(f"/api/persons/{person.pk}").status_code == 204
    assert error_of(api.get(f"/api/persons/{person.pk}")) == (404, "PERSON_NOT_FOUND")
    assert (letter.senders.count(), letter.receivers.count(), child.incoming.count()) == (0, 1, 0)
