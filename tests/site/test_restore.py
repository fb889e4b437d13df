import io
from itertools import permutations

import pytest
from django.apps import apps
from django.db import connection
from PIL import Image

from document.models import Document, Tag
from document.services.documents import delete_document
from document.services.pages import remove_page
from document.services.scans import add_scan
from document.services.tags import delete_tag
from document.services.transcription import save_transcription
from familienarchiv.account.models import Change
from familienarchiv.account.services.users import set_own_person
from familienarchiv.base.dates import read_date
from familienarchiv.base.errors import DomainError
from familienarchiv.site.chronik.restore import restore_record
from geschichte.services.geschichten import GeschichteValues, create_geschichte, delete_geschichte
from geschichte.services.items import ItemValues, append_item, remove_item
from person.models import PersonSource, Relationship
from person.services.merge import merge_persons
from person.services.persons import delete_person
from person.services.relationships import delete_relationship
from tests.browser import PHONE, assert_accessible
from tests.factories import make_document, make_person, relate
from tests.jobs import run_jobs
from tests.support import at_once, count_queries, html, raises_code
from timeline.services.events import EventValues, create_event, delete_event

pytestmark = pytest.mark.django_db


class Family:
    def __init__(self, actor):
        self.actor = actor
        self.anna = make_person(
            "Anna Berg", birth="vor 1900", death="Winter 1946/47", portrait="portraits/a.jpg"
        )
        self.karl = make_person("Karl Berg")
        self.edge = relate(self.anna, "PARENT_OF", self.karl, since="1920?", notes="laut Taufbuch")
        self.tag = Tag.objects.create(name="Feldpost")
        self.letter = make_document(
            "Aus Verdun", "1916", [self.anna], [self.karl], [self.tag], signature="B 1"
        )
        save_transcription(actor=actor, document_id=self.letter.pk, text="Liebe Mutter")
        links = {"person_ids": (self.anna.pk,), "document_ids": (self.letter.pk,)}
        self.event = create_event(
            actor=actor, values=EventValues(title="Umzug", date=read_date("1914"), **links)
        )
        self.journey = create_geschichte(
            actor=actor, values=GeschichteValues(title="Krieg", type="JOURNEY", **links)
        )
        self.items = [
            append_item(actor=actor, geschichte_id=self.journey.pk, values=values)
            for values in (ItemValues(document_id=self.letter.pk, note="Zuerst"), ItemValues(note="Danach"))
        ]
        PersonSource.objects.create(person=self.anna, source="gedcom", key="I1", values={"sex": "F"})
        set_own_person(user=actor, person_id=self.anna.pk)

    def delete(self, name):
        actor, pk = self.actor, getattr(self, name).pk
        {
            "edge": lambda: delete_relationship(actor=actor, person_id=self.anna.pk, relationship_id=pk),
            "tag": lambda: delete_tag(actor=actor, tag_id=pk),
            "letter": lambda: delete_document(actor=actor, document_id=pk),
            "event": lambda: delete_event(actor=actor, event_id=pk),
            "journey": lambda: delete_geschichte(actor=actor, geschichte_id=pk),
        }.get(name, lambda: delete_person(actor=actor, person_id=pk))()
        return last_change()

    def restore(self, change):
        return restore_record(actor=self.actor, change_id=change.pk)


@pytest.fixture
def family(curator):
    return Family(curator)


def last_change():
    return Change.objects.latest("created_at")


def everything():
    """Every row of the domains, derived columns included, but for what has to advance."""
    connection.check_constraints()
    found = {}
    for model in apps.get_models(include_auto_created=True):
        if (
            model._meta.app_label in ("person", "document", "timeline", "geschichte")
            or model.__name__ == "User"
        ):
            moving = ("id",) if model._meta.auto_created else ("version", "updated_at")
            columns = [field.attname for field in model._meta.concrete_fields if field.name not in moving]
            found[model] = sorted(map(repr, model._base_manager.values_list(*columns)))
    return found


def picture(colour):
    file = io.BytesIO()
    Image.new("RGB", (40, 60), colour).save(file, "PNG")
    return file


@pytest.mark.parametrize("name", ["anna", "karl", "edge", "tag", "letter", "event", "journey"])
def test_a_deleted_record_comes_back_exactly_and_once(family, as_curator, name):
    before = everything()
    path = f"/chronik/{family.delete(name).pk}/"
    assert everything() != before
    assert "Zurückholen" in as_curator.get(path).text
    assert "ist wieder da" in as_curator.post(path, follow=True).text
    assert "schon zurückgenommen" in as_curator.post(path).text
    assert everything() == before


def test_links_between_several_deleted_records_come_back_in_any_order(family):
    before = everything()
    for order in permutations(["anna", "letter", "journey"]):
        changes = {name: family.delete(name) for name in ("anna", "karl", "letter", "journey")}
        skipped = [
            sentence for name in (*order, "karl") for sentence in family.restore(changes[name]).skipped
        ]
        assert any("Karl Berg" in sentence for sentence in skipped)
        assert everything() == before, order


def test_scans_and_pages_come_back_in_their_order(family, curator, as_reader):
    for colour in ("red", "blue"):
        add_scan(actor=curator, document_id=family.letter.pk, file=picture(colour))
    run_jobs()
    before = everything()
    remove_page(actor=curator, document_id=family.letter.pk, page_id=family.letter.pages.first().pk)
    scan, letter = last_change(), family.delete("letter")
    with pytest.raises(DomainError, match="Aus Verdun"):
        family.restore(scan)
    family.restore(letter)
    family.restore(scan)
    assert everything() == before
    assert family.letter.scans.earliest("created_at").file.read() == picture("red").getvalue()
    assert as_reader.get("/api/documents?q=Mutter").json()["count"] == 1


def test_links_that_no_longer_fit_are_skipped_and_named(family, curator):
    oma, other = make_person("Oma Berg"), make_person("Eva Neu")
    relate(oma, "PARENT_OF", family.anna)
    change = family.delete("anna")
    relate(family.karl, "PARENT_OF", oma)
    set_own_person(user=curator, person_id=other.pk)
    skipped = " ".join(family.restore(change).skipped)
    assert "Oma Berg – Elternteil von – Anna Berg“ passt nicht mehr" in skipped
    assert "Karin Kurator“ ist inzwischen anders verknüpft" in skipped
    assert (Relationship.objects.count(), list(family.letter.senders.all())) == (2, [family.anna])


def test_links_follow_somebody_who_was_merged_meanwhile(family):
    change, twin = family.delete("anna"), make_person("Carl Berg")
    merge_persons(actor=family.actor, person_id=twin.pk, other_id=family.karl.pk)
    assert family.restore(change).skipped == []
    assert Relationship.objects.get().related_person == twin


def test_a_merge_is_told_as_one_and_the_merged_person_can_stand_alone_again(family, as_curator):
    merge_persons(actor=family.actor, person_id=make_person("Carl Berg").pk, other_id=family.karl.pk)
    path = f"/chronik/{Change.objects.get(action='DELETED').pk}/"
    assert "„Karl Berg“ mit „Carl Berg“ zusammengeführt" in as_curator.get(path).text
    assert html(as_curator.post(path, follow=True)).h1.text.strip() == "Karl Berg"


def test_a_record_that_breaks_a_rule_stays_deleted_until_that_is_mended(family):
    change, other = family.delete("letter"), make_document("Neu", signature="B 1")
    with pytest.raises(DomainError, match="gehört inzwischen zum Dokument „Neu“"):
        family.restore(change)
    other.delete()
    family.restore(change)
    assert Document.objects.get().title == "Aus Verdun"
    change = family.delete("edge")
    relate(family.anna, "PARENT_OF", family.karl)
    with raises_code("DUPLICATE_RELATIONSHIP"):
        family.restore(change)


def test_restoring_needs_no_more_queries_for_more_letters(family):
    def cost():
        change = family.delete("karl")
        return count_queries(lambda: family.restore(change))

    family.karl.sent_documents.add(make_document())
    few = cost()
    family.karl.sent_documents.add(*(make_document() for _ in range(20)))
    family.karl.received_documents.add(*(make_document() for _ in range(20)))
    assert (cost(), family.karl.received_documents.count()) == (few, 21)


def test_a_removed_station_returns_to_its_place(family, curator):
    remove_item(actor=curator, geschichte_id=family.journey.pk, item_id=family.items[0].pk)
    family.restore(last_change())
    stations = family.journey.items.values_list("position", "note", "document")
    assert list(stations) == [(1, "Zuerst", family.letter.pk), (2, "Danach", None)]


@pytest.mark.django_db(transaction=True)
def test_a_double_click_restores_once(family, curator):
    remove_item(actor=curator, geschichte_id=family.journey.pk, item_id=family.items[0].pk)
    change = last_change()

    def click():
        try:
            return bool(family.restore(change))
        except DomainError:
            return False

    assert (sorted(at_once(click, click)), family.journey.items.count()) == ([False, True], 2)


def test_a_person_deleted_by_mistake_comes_back_in_the_browser(open_page, family, curator):
    family.delete("anna")
    page = open_page(curator, width=PHONE)
    page.goto("/chronik/")
    assert_accessible(page)
    page.get_by_role("link", name="Zurückholen").click()
    page.get_by_text("Beziehungen: 1").wait_for()
    assert_accessible(page)
    page.get_by_role("button", name="Zurückholen").click()
    page.get_by_text("„Anna Berg“ ist wieder da.").wait_for()
    assert [
        text for text in ("Karl Berg", "Aus Verdun", "Umzug") if text not in page.inner_text("main")
    ] == []
