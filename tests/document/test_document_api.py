"""Every rule for documents: the API's answer, and the database's refusal when the service is bypassed."""

import datetime
import uuid

import pytest
from django.db import IntegrityError, transaction

from document.models import Document, Tag
from document.services.documents import DocumentValues, create_document
from familienarchiv.account.models import Change
from familienarchiv.base.errors import DomainError
from tests.factories import make_document, make_person
from tests.support import JsonClient, at_once, count_queries, error_of, logged_in, refused_by

pytestmark = pytest.mark.django_db
URL = "/api/documents"
DAY = datetime.date(1914, 8, 1)


def test_create_read_update_delete(api):
    anna, karl = make_person("Anna Berg"), make_person("Karl Berg")
    sent = {
        "title": "Aus dem Feld",
        "signature": "K-1",
        "documentDate": "1914-08-01",
        "datePrecision": "RANGE",
        "documentDateEnd": "1914-08-03",
        "place": "Metz",
        "senderIds": [str(karl.pk)],
        "receiverIds": [str(anna.pk)],
        "transcription": "Liebe Anna,\n\n\n  mir geht es gut.\n",
    }
    response = api.post(URL, sent)
    created = response.json()
    assert response.status_code == 201
    assert created.items() >= (sent | {"dateLabel": "1.–3. August 1914"}).items()
    url = f"{URL}/{created['id']}"
    assert api.get(url).json() == api.patch(url, {}).json() == api.patch(url, created).json() == created
    [listed] = api.get(URL, {"q": "Anna gut"}).json()["items"]
    assert listed["id"] == created["id"]
    assert "transcription" not in listed

    cleared = dict.fromkeys(("place", "senderIds", "documentDateEnd", "transcription", "signature"))
    changed = api.patch(url, cleared).json()
    assert [changed[key] for key in cleared] == ["", [], None, "", ""]
    assert (changed["datePrecision"], changed["receiverIds"]) == ("RANGE", sent["receiverIds"])
    assert api.patch(url, {"documentDate": None}).json()["dateLabel"] == "Ohne Datum"

    assert api.delete(url).status_code == 204
    for response in (api.get(url), api.patch(url, {}), api.delete(url), api.get(f"{URL}/nichts")):
        assert error_of(response) == (404, "DOCUMENT_NOT_FOUND")


def test_a_date_keeps_its_wording_through_a_round_trip(api):
    created = api.post(URL, {"title": "A", "documentDateText": "vor 1900"}).json()
    assert api.patch(f"{URL}/{created['id']}", created | {"place": "Ulm"}).json()["dateLabel"] == "vor 1900"


def test_a_missing_title_is_suggested(api):
    anna, karl, ida = (str(make_person(name).pk) for name in ("Anna Berg", "Karl Berg", "Ida"))
    bodies = (
        {"senderIds": [anna], "receiverIds": [karl, ida]},
        {"senderIds": [anna], "kind": "POSTCARD"},
        {"receiverIds": [ida], "title": " "},
    )
    titles = [api.post(URL, body).json()["title"] for body in bodies]
    assert titles == ["Anna Berg an Karl Berg und Ida", "Postkarte von Anna Berg", "Brief an Ida"]


@pytest.mark.parametrize(
    ("body", "status", "code"),
    [
        ({"title": " "}, 400, "VALIDATION_ERROR"),
        ({"title": "x" * 501}, 400, "VALIDATION_ERROR"),
        ({"kind": "SONG"}, 400, "VALIDATION_ERROR"),
        ({"transcription": "a\x00b"}, 400, "VALIDATION_ERROR"),
        ({"summary": "a\ud800b"}, 400, "VALIDATION_ERROR"),
        ({"transcription": "x" * 1_000_001}, 400, "VALIDATION_ERROR"),
        ({"documentDate": "1914-08-01"}, 400, "INVALID_DATE_PRECISION"),
        ({"datePrecision": "DAY"}, 400, "INVALID_DATE_PRECISION"),
        ({"documentDate": "1914-08-01", "datePrecision": "WEEK"}, 400, "INVALID_DATE_PRECISION"),
        ({"documentDateEnd": "1915-01-01"}, 400, "INVALID_DATE_RANGE"),
        (
            {"documentDate": "1914-08-01", "datePrecision": "DAY", "documentDateEnd": "1915-01-01"},
            400,
            "INVALID_DATE_RANGE",
        ),
        (
            {"documentDate": "1914-08-01", "datePrecision": "RANGE", "documentDateEnd": "1914-07-31"},
            400,
            "INVALID_DATE_RANGE",
        ),
        ({"signature": " K-1 "}, 409, "DOCUMENT_SIGNATURE_CONFLICT"),
        ({"senderIds": [str(uuid.UUID(int=1))]}, 404, "PERSON_NOT_FOUND"),
        ({"tagIds": [str(uuid.UUID(int=1))]}, 404, "TAG_NOT_FOUND"),
    ],
)
def test_a_broken_rule_changes_nothing(api, body, status, code):
    make_document(signature="K-1")
    document = make_document("Alt")
    assert error_of(api.post(URL, {"title": "Neu"} | body)) == (status, code)
    assert error_of(api.patch(f"{URL}/{document.pk}", {"title": "Neu"} | body)) == (status, code)
    assert sorted(Document.objects.values_list("title", flat=True)) == ["Alt", "Brief"]
    assert not Change.objects.exists()


@pytest.mark.parametrize(
    ("columns", "constraint"),
    [
        ({"document_date": DAY}, "chk_document_date_precision_coherence"),
        ({"date_precision": "DAY"}, "chk_document_date_precision_coherence"),
        ({"date_precision": "RANGE", "document_date_end": DAY}, "chk_document_date_precision_coherence"),
        ({"document_date": DAY, "date_precision": "WEEK"}, "chk_document_date_precision_values"),
        ({"document_date_end": DAY}, "chk_document_date_range"),
        (
            {"document_date": DAY, "date_precision": "DAY", "document_date_end": DAY},
            "chk_document_date_range",
        ),
        (
            {"document_date": DAY, "date_precision": "RANGE", "document_date_end": DAY.replace(1913)},
            "chk_document_date_range",
        ),
        ({"signature": "K-1"}, "unique_document_signature"),
    ],
)
def test_the_database_refuses_it_too(columns, constraint):
    make_document(signature="K-1")
    with refused_by(constraint):
        Document.objects.filter(pk=make_document().pk).update(**columns)


def test_the_database_takes_open_ranges_and_many_without_signatur_but_no_null_precision():
    make_document()
    make_document()
    assert Document.objects.update(document_date=DAY, date_precision="RANGE") == 2
    with pytest.raises(IntegrityError, match="date_precision"), transaction.atomic():
        Document.objects.update(date_precision=None)


def test_of_two_simultaneous_documents_one_gets_the_signatur(transactional_db):
    def create():
        try:
            return create_document(actor=None, values=DocumentValues(title="A", signature="K-1")).signature
        except DomainError as error:
            return error.code

    assert sorted(at_once(create, create)) == ["DOCUMENT_SIGNATURE_CONFLICT", "K-1"]


def test_lists_are_paged_filtered_and_take_a_constant_number_of_queries(api):
    anna, tag = make_person(), Tag.objects.create(name="Krieg")
    make_document("1900", "1900", [anna], tags=[tag], transcription="Regen")
    few = count_queries(lambda: api.get(URL))
    for year in range(1901, 1906):
        make_document(str(year), str(year), receivers=[make_person()], transcription="Regen")
    assert count_queries(lambda: api.get(URL)) == few

    def listed(**parameters):
        body = api.get(URL, parameters).json()
        return [item["title"] for item in body["items"]], body["count"]

    assert listed(limit=2, offset=1) == listed(q="Regen", limit=2, offset=1) == (["1901", "1902"], 6)
    assert listed(q="Regen", offset=50) == listed(q="Regen", limit=0) == ([], 6)
    assert listed(personId=anna.pk) == listed(tagId=tag.pk) == listed(q="Regen", toYear=1900) == (["1900"], 1)
    assert error_of(api.get(URL, {"limit": 1001})) == (400, "VALIDATION_ERROR")
    assert api.get("/api/tags").json()["items"] == [{"id": str(tag.pk), "name": "Krieg", "colour": "grey"}]


def test_readers_read_and_strangers_do_not(reader):
    url, client = f"{URL}/{make_document().pk}", logged_in(reader, JsonClient)
    assert client.get(url).status_code == 200
    assert {
        client.post(URL, {}).status_code,
        client.patch(url, {}).status_code,
        client.delete(url).status_code,
    } == {403}
    assert {JsonClient().get(address).status_code for address in (URL, url, "/api/tags")} == {401}


def test_senders_and_receivers_keep_the_order_in_which_they_were_named(api):
    ids = [str(make_person().pk) for _ in range(8)]
    sent = {"senderIds": ids, "receiverIds": [*ids[::-1], ids[0]]}
    document = api.post("/api/documents", sent).json()
    assert (document["senderIds"], document["receiverIds"]) == (ids, ids[::-1])
