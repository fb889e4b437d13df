from dataclasses import replace

import pytest
from django.db import IntegrityError, transaction

from familienarchiv.account.models import Change
from familienarchiv.base.dates import UNKNOWN, read_date
from familienarchiv.base.errors import DomainError
from person.models import Citation, Fact, Source
from person.services.citations import CitationValues, create_citation
from person.services.facts import FactValues, check_fact, create_fact, delete_fact, update_fact
from person.services.sources import delete_source, source_of_document
from tests.factories import cite, make_document, make_fact, make_person, make_source, relate

pytestmark = pytest.mark.django_db


@pytest.fixture
def anna():
    return make_person("Anna Berg")


@pytest.fixture
def marriage(anna):
    return relate(anna, "SPOUSE_OF", make_person("Karl Berg"), since="3.5.1920")


def refusal(call, *args, **kwargs):
    with pytest.raises(DomainError) as caught:
        call(*args, **kwargs)
    return caught.value


def edit(fact, **changes):
    return update_fact(actor=None, fact_id=fact.pk, values=replace(FactValues.of(fact), **changes))


@pytest.mark.parametrize(
    ("type", "field", "words"),
    [
        ("BIRT", "type", "Person bearbeiten"),
        ("DEAT", "type", "Person bearbeiten"),
        ("ENGA", "type", "gehört zu einem Paar"),
        ("NOPE", "type", "Bitte wähle"),
        ("", "type", "Bitte wähle"),
        ("EVEN", "name", "einen Namen"),
    ],
)
def test_what_is_no_fact_of_a_person(anna, type, field, words):
    error = refusal(make_fact, anna, type)
    assert (error.status, error.field) == (400, field)
    assert words in error.message


def test_only_a_couple_has_shared_facts_and_only_those_that_fit(anna, marriage):
    assert make_fact(marriage, "ENGA", date="1919").relationship == marriage
    assert "einzelnen Person" in refusal(make_fact, marriage, "OCCU").message
    friendship = relate(anna, "FRIEND", make_person("Ida Holm"))
    assert "nur bei einem Paar" in refusal(make_fact, friendship, "RESI").message


def test_the_first_wedding_is_never_a_fact(anna, marriage):
    undated = relate(anna, "SPOUSE_OF", make_person("Otto Holm"))
    assert "erste Heirat" in refusal(make_fact, undated, "MARR", date="1930").message
    assert "erste Heirat" in refusal(make_fact, marriage, "MARR", date="3.5.1920").message
    assert make_fact(marriage, "MARR", date="4.5.1920").label == "Weitere Heirat"


def test_checking_a_fact_reads_no_database(marriage, django_assert_num_queries):
    with django_assert_num_queries(0):
        check_fact(Fact(relationship_id=marriage.pk, type="ENGA"))


def test_a_fact_has_one_owner_in_the_service_and_in_the_database(anna, marriage):
    for owners in ({}, {"person_id": anna.pk, "relationship_id": marriage.pk}):
        assert refusal(create_fact, actor=None, values=FactValues(type="RESI"), **owners).status == 400
        with pytest.raises(IntegrityError, match="chk_fact_has_one_owner"), transaction.atomic():
            Fact.objects.create(type="RESI", **owners)


@pytest.mark.parametrize(
    ("columns", "constraint"),
    [
        ({"fact_date": None}, "chk_fact_date_precision_coherence"),
        ({"fact_date_precision": "UNKNOWN"}, "chk_fact_date_precision_coherence"),
        ({"fact_date_precision": "WEEK"}, "chk_fact_date_precision_values"),
        ({"visibility": "SECRET"}, "chk_fact_visibility"),
    ],
)
def test_the_database_refuses_a_broken_fact(anna, columns, constraint):
    make_fact(anna, date="1920")
    with pytest.raises(IntegrityError, match=constraint):
        Fact.objects.update(**columns)


def test_a_source_is_a_title_or_a_document():
    assert refusal(make_source, "  ").field == "title"
    with pytest.raises(IntegrityError, match="chk_source_has_title_or_document"), transaction.atomic():
        Source.objects.create()
    letter = make_document("Taufschein")
    source = source_of_document(actor=None, document_id=letter.pk)
    assert str(source) == "Taufschein"
    assert source_of_document(actor=None, document_id=letter.pk) == source


def test_a_citation_has_one_subject_and_is_about_what_that_has(anna, marriage):
    source, fact = make_source(), make_fact(anna)
    wrong = [
        ({}, ""),
        ({"person_id": anna.pk, "fact_id": fact.pk}, ""),
        ({"person_id": anna.pk}, "MARR"),
        ({"relationship_id": marriage.pk}, "BIRT"),
        ({"fact_id": fact.pk}, "DIV"),
    ]
    for subject, about in wrong:
        values = CitationValues(source_id=source.pk, about=about)
        assert refusal(create_citation, actor=None, values=values, **subject).status == 400
        with pytest.raises(IntegrityError, match="chk_citation_has_one_subject"), transaction.atomic():
            Citation.objects.create(source=source, about=about, **subject)


def test_deleting_a_source_leaves_what_rested_on_it(anna):
    source, fact = make_source(), make_fact(anna)
    cite(fact, source)
    delete_source(actor=None, source_id=source.pk)
    assert (Fact.objects.count(), Citation.objects.count()) == (1, 0)


def test_baptism_and_burial_follow_the_facts(anna):
    baptism, burial = make_fact(anna, "CHR", date="1850"), make_fact(anna, "BURI", date="1920")
    anna.refresh_from_db()
    assert (anna.baptism, anna.burial, anna.known_dead) == (read_date("1850"), read_date("1920"), True)

    edit(baptism, visibility="CURATORS")
    delete_fact(actor=None, fact_id=burial.pk)
    anna.refresh_from_db()
    assert (anna.baptism, anna.burial, anna.known_dead) == (UNKNOWN, UNKNOWN, False)


def test_an_imported_event_without_a_name_can_be_corrected(anna):
    assert edit(Fact.objects.create(person=anna, type="EVEN"), place="Kiel").place == "Kiel"


def test_every_write_is_in_the_history_of_the_person(anna):
    fact = edit(make_fact(anna, value="Magd"), value="Köchin")
    delete_fact(actor=None, fact_id=fact.pk)
    lines = Change.objects.filter(owner_ids__contains=[anna.pk]).order_by("created_at")
    assert [line.action for line in lines] == ["CREATED", "UPDATED", "DELETED"]
