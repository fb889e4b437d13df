import pytest

from person.models import Citation, Fact, Source
from tests.factories import cite, make_document, make_fact, make_person, make_source, relate
from tests.support import JsonClient, count_queries, error_of, logged_in

pytestmark = pytest.mark.django_db


@pytest.fixture
def anna():
    return make_person("Anna Berg")


def facts_url(person):
    return f"/api/persons/{person.pk}/facts"


def test_a_fact_is_created_changed_and_deleted(api, anna):
    made = api.post(facts_url(anna), {"type": "OCCU", "value": "Hebamme", "dateText": "um 1920"})
    assert (made.status_code, made.json()["dateLabel"], made.json()["citations"]) == (201, "ca. 1920", [])
    address = f"{facts_url(anna)}/{made.json()['id']}"
    changed = api.patch(address, {"place": "Husum"}).json()
    assert (changed["value"], changed["dateLabel"], changed["place"]) == ("Hebamme", "ca. 1920", "Husum")
    assert api.patch(address, {"dateText": None}).json()["date"] is None
    assert api.delete(address).status_code == 204
    assert error_of(api.get(address)) == (404, "FACT_NOT_FOUND")


def test_what_is_refused(api, anna):
    assert error_of(api.post(facts_url(anna), {"type": "BIRT"})) == (400, "VALIDATION_ERROR")
    assert error_of(api.post(facts_url(anna), {"type": "RESI", "dateText": "31.2.1900"}))[0] == 400
    of_another = make_fact(make_person())
    assert error_of(api.delete(f"{facts_url(anna)}/{of_another.pk}")) == (404, "FACT_NOT_FOUND")


def test_an_event_without_a_name_is_called_by_its_value(api, anna):
    assert api.post(facts_url(anna), {"type": "EVEN", "value": "Kur"}).json()["label"] == "Kur"


def test_a_fact_of_a_couple_is_listed_for_both(api, anna):
    marriage = relate(anna, "SPOUSE_OF", make_person("Karl Berg"))
    api.post(facts_url(anna), {"type": "ENGA", "relationshipId": str(marriage.pk)})
    assert [fact["label"] for fact in api.get(facts_url(marriage.related_person)).json()["items"]] == [
        "Verlobung"
    ]


def test_a_document_is_cited_as_one_source(api, anna):
    letter, fact = make_document("Taufschein"), make_fact(anna, "CHR")
    api.post("/api/citations", {"documentId": str(letter.pk), "factId": str(fact.pk), "page": "S. 1"})
    api.post("/api/citations", {"documentId": str(letter.pk), "personId": str(anna.pk), "about": "BIRT"})
    (citation,) = api.get(facts_url(anna)).json()["items"][0]["citations"]
    assert (citation["sourceTitle"], citation["documentId"]) == ("Taufschein", str(letter.pk))
    assert api.get(f"/api/sources/{Source.objects.get().pk}/citations").json()["count"] == 2


def test_a_refused_citation_leaves_no_source_behind(api):
    assert api.post("/api/citations", {"documentId": str(make_document().pk)}).status_code == 400
    assert not Source.objects.exists()


def test_a_reader_gets_no_restricted_fact_and_no_source_of_one(reader, anna):
    cite(make_fact(anna, "EVEN", name="Haft", visibility="CURATORS"), make_source("Gefangenenbuch"))
    cite(make_fact(anna, value="Magd"), make_source("Dienstbuch"))
    client = logged_in(reader, JsonClient)
    assert [fact["value"] for fact in client.get(facts_url(anna)).json()["items"]] == ["Magd"]
    assert [source["title"] for source in client.get("/api/sources").json()["items"]] == ["Dienstbuch"]
    assert (Fact.objects.count(), Citation.objects.count()) == (2, 2)


def test_the_list_takes_as_many_queries_for_many_facts(api, anna):
    def add():
        cite(make_fact(anna), make_source(document_id=make_document().pk))
        return count_queries(lambda: api.get(facts_url(anna)))

    assert len({add(), add(), add()}) == 1


def test_who_is_in_a_picture(api, anna):
    photo = api.post("/api/documents", {"title": "Am Strand", "shownPersonIds": [str(anna.pk)]}).json()
    address = f"/api/documents/{photo['id']}"
    assert api.patch(address, {"place": "Husum"}).json()["shownPersonIds"] == [str(anna.pk)]
    assert api.get(f"/api/documents?personId={anna.pk}").json()["count"] == 1
    assert api.patch(address, {"shownPersonIds": []}).json()["shownPersonIds"] == []
