import io

import pytest

from person.gedcom.importer import import_gedcom
from person.models import DistinctPersons, Person, Relationship
from person.queries.duplicates import likely_duplicates
from person.queries.persons import mentioned_persons
from person.services.merge import merge_persons
from tests.factories import make_document, make_person, relate
from tests.person.test_editing import errors, submit
from tests.support import html, raises_code, text_of

pytestmark = pytest.mark.django_db


def merge(person, other, *from_other):
    return merge_persons(actor=None, person_id=person.pk, other_id=other.pk, from_other=from_other)


def url(person, other):
    return f"/personen/{person.pk}/zusammenfuehren/{other.pk}/"


def test_no_value_is_lost_and_the_finer_date_is_proposed(as_curator):
    anna = make_person("Anna Meyer", "1901", "1950", birth_place="Celle", notes="eins", family_member=False)
    anne = make_person(
        "Anne Maier", "14.3.1901", "um 1952", sex="F", birth_place="Uelzen", notes="zwei", other_names="Änne"
    )
    submit(as_curator, url(anna, anne), last_name="other")
    merged = Person.objects.get()
    assert (merged.pk, merged.display_name, merged.sex, merged.family_member) == (
        anna.pk,
        "Anna Maier",
        "F",
        True,
    )
    assert (merged.birth.label, merged.death.label, merged.birth_place) == ("14. März 1901", "1950", "Celle")
    assert merged.other_names.splitlines() == ["Änne", "Anna Meyer", "Anne Maier"]
    assert {"eins", "zwei", "Geburtsort: Uelzen", "Sterbedatum: ca. 1952"} < set(merged.notes.splitlines())


def test_every_link_of_every_app_moves(reader, api):
    anna, anne = make_person(), make_person()
    both, hers = make_document(senders=[anna, anne]), make_document(receivers=[anne], senders=[anne])
    anne.sources.create(source="x", key="1")
    reader.person = anne
    reader.save()
    event = {"title": "Umzug", "type": "PERSONAL", "eventDate": "1920-01-01", "precision": "YEAR"}
    event = api.post("/api/timeline/events", event | {"personIds": [str(anne.pk)]}).json()
    merge(anna, anne)
    assert [list(link.all()) for link in (both.senders, hers.senders, hers.receivers)] == [[anna]] * 3
    assert (anna.sources.count(), anna.users.get()) == (1, reader)
    assert api.get(f"/api/timeline/events/{event['id']}").json()["personIds"] == [str(anna.pk)]


def test_importing_the_file_again_does_not_undo_a_merge():
    lines = """0 HEAD|1 CHAR UTF-8|0 @I1@ INDI|1 NAME Anna /Berg/
        |0 @I2@ INDI|1 NAME Anne /Berg/|1 BIRT|2 DATE 1901
        |0 @I3@ INDI|1 NAME Kind /Berg/|0 @F1@ FAM|1 WIFE @I2@|1 CHIL @I3@|0 TRLR"""
    content = "\n".join(map(str.strip, lines.split("|"))).encode()
    import_gedcom(actor=None, file=io.BytesIO(content), file_name="berg.ged")
    merged = merge(*(Person.objects.get(first_name=name) for name in ("Anna", "Anne")))
    report = import_gedcom(actor=None, file=io.BytesIO(content), file_name="berg.ged")
    assert (report.created.total(), report.updated.total()) == (0, 0)
    assert Relationship.objects.get().person == merged


def test_relationships_move_and_those_entered_twice_become_one():
    anna, anne, karl, child = make_person(), make_person(), make_person("Karl Berg"), make_person("Kind Berg")
    relate(anna, "SPOUSE_OF", karl, "1923", notes="in Celle")
    relate(karl, "SPOUSE_OF", anne, "1924", "1950", notes="kirchlich")
    relate(anne, "PARENT_OF", child, parent_kind="ADOPTION")
    relate(anna, "SIBLING_OF", anne, notes="Zwillinge?")
    merged = merge(anna, anne)
    marriage, parenthood = Relationship.objects.order_by("-relation_type")
    assert (marriage.since.label, marriage.until.label) == ("1923", "1950")
    assert {"in Celle", "kirchlich", "Beginn: 1924"} < set(marriage.notes.splitlines())
    assert (parenthood.person, parenthood.related_person, parenthood.parent_kind) == (anna, child, "ADOPTION")
    assert "Zwillinge?" in merged.notes


def test_a_merge_that_would_break_a_rule_changes_nothing(as_curator):
    grandfather, father, son = make_person(death="1880"), make_person(), make_person()
    relate(grandfather, "PARENT_OF", father)
    relate(father, "PARENT_OF", son)
    for pair in ((grandfather, son), (son, grandfather), (father, son)):
        with raises_code("CIRCULAR_RELATIONSHIP"):
            merge(*pair)
    with raises_code("VALIDATION_ERROR"):
        merge(son, son)
    response = submit(as_curator, url(grandfather, make_person(birth="1900")))
    assert errors(response) == {"__all__": "BIRTH_AFTER_DEATH"}
    assert (Person.objects.count(), Relationship.objects.count()) == (4, 2)


def test_old_addresses_and_mentions_lead_on_even_after_a_second_merge(as_reader):
    first, second, third = make_person(), make_person(), make_person()
    merge(second, first)
    merge(third, second)
    for old in (first, second):
        assert as_reader.get(f"/personen/{old.pk}/").url == f"/personen/{third.pk}/"
        assert (
            html(as_reader.get(f"/stammbaum/?person={old.pk}")).select_one(".centre")["id"] == f"p-{third.pk}"
        )
        assert mentioned_persons([old.pk])[old.pk].id == third.pk


def test_suggestions_leave_out_namesakes_who_cannot_be_the_same(as_curator):
    anna, _ = make_person("Anna Meyer", "1901"), make_person("Anna Maier", "um 1902")
    make_person("Anna Meyer", "1950")
    make_person("Anna Meyer", death="1850")
    relate(make_person("Karl Berg"), "PARENT_OF", make_person("Karl Berg"))
    pairs = html(as_curator.get("/personen/doppelte/")).select(".pair")
    assert [text_of(pair) for pair in pairs] == ["Anna Meyer * 1901 Anna Maier * ca. 1902"]
    offered = html(as_curator.get(f"/personen/{anna.pk}/zusammenfuehren/")).select(
        ".candidates [data-person]"
    )
    assert [text_of(link) for link in offered] == ["Anna Maier"]


def test_namesakes_who_were_found_to_be_two_are_not_suggested_again(as_curator):
    one, other, third = (make_person("Anna Meyer") for _ in range(3))
    for pair in ((other, one), (one, other)):
        address = html(as_curator.get(url(*pair))).select_one("[formaction]")["formaction"]
        assert len(html(as_curator.post(address, follow=True)).select(".pair")) == 2
    assert [[ref.id for ref in likely_duplicates(each)] for each in (one, other)] == [[third.pk]] * 2
    merge(third, other)
    assert not html(as_curator.get("/personen/doppelte/")).select(".pair")
    merge(one, third)
    assert (Person.objects.count(), DistinctPersons.objects.count()) == (1, 0)
