"""Two people have the same form open."""

from dataclasses import dataclass
from functools import partial

import pytest
from django.urls import reverse

from document.models import Tag
from familienarchiv.account.models import Change
from familienarchiv.account.services.sittings import is_small_step
from tests.factories import UserFactory, cite, make_document, make_fact, make_person, make_source, relate
from tests.geschichte.making import make_journey, make_story
from tests.support import at_once, form_data, html, logged_in, text_of
from tests.timeline.support import make_event

pytestmark = pytest.mark.django_db
AS_JSON = {"headers": {"Accept": "application/json"}}


@dataclass
class OpenForm:
    client: object
    address: str

    def __post_init__(self):
        self.read(self.client.get(self.address))

    def read(self, response):
        self.page = html(response)
        self.data = form_data(self.page.select_one("[data-version]").find_parent("form"))

    def save(self, **typed):
        response = self.client.post(self.address, self.data | typed)
        if response.status_code == 200:
            self.read(response)
        return response.status_code == 302

    @property
    def conflicts(self):
        return [
            [text_of(part) for part in row.select("legend, .card")]
            for row in self.page.select(".conflicts fieldset")
        ]


def in_admin(record):
    return reverse(f"admin:{record._meta.app_label}_{record._meta.model_name}_change", args=[record.pk])


def on_site(record):
    return f"{record.get_absolute_url()}bearbeiten/"


def edge():
    return relate(make_person(), "FRIEND", make_person())


def edge_on_site(record):
    return reverse("person:edit_relationship", args=[record.person_id, record.pk])


def fact():
    return make_fact(make_person())


def fact_on_site(record):
    return reverse("person:edit_fact", args=[record.person_id, record.pk])


def citation():
    return cite(make_person(), make_source())


def citation_on_site(record):
    return reverse("person:edit_citation", args=[record.person_id, record.pk])


def story():
    return make_story(UserFactory(role="curator"))


def tag():
    return Tag.objects.create(name="Feldpost")


def tag_on_site(record):
    return reverse("document:edit_tag", args=[record.pk])


def account_on_site(record):
    return reverse("edit_account", args=[record.pk])


# How to make the record, where it is edited, a text field, and another field with a value for it.
FORMS = [
    (make_document, on_site, "summary", "place", "Celle"),
    (make_document, in_admin, "summary", "place", "Celle"),
    (make_person, on_site, "notes", "birth_place", "Celle"),
    (make_person, in_admin, "notes", "birth_place", "Celle"),
    (edge, edge_on_site, "notes", "parent_kind", "BIRTH"),
    (edge, in_admin, "notes", "relation_type", "NEIGHBOR"),
    (fact, fact_on_site, "note", "place", "Celle"),
    (citation, citation_on_site, "quotation", "page", "S. 3"),
    (make_source, on_site, "text", "repository", "Celle"),
    (story, on_site, "body", "title", "Celle"),
    (story, in_admin, "body", "title", "Celle"),
    (tag, tag_on_site, "name", "colour", "red"),
    (UserFactory, account_on_site, "name", "role", "curator"),
    (UserFactory, in_admin, "name", "role", "curator"),
]


@pytest.fixture
def as_other_admin():
    return logged_in(UserFactory(role="admin"))


@pytest.mark.parametrize(("make", "address", "text", "other", "value"), FORMS)
def test_a_form_saves_only_what_its_user_changed(as_admin, as_other_admin, make, address, text, other, value):
    record = make()
    first, second = OpenForm(as_admin, address(record)), OpenForm(as_other_admin, address(record))
    assert first.save(**{text: "Von Anton"})
    assert second.save(**{other: value})
    record.refresh_from_db()
    assert (getattr(record, text), getattr(record, other)) == ("Von Anton", value)


@pytest.mark.parametrize(("make", "address", "text"), [row[:3] for row in FORMS])
def test_the_same_field_shows_both_values_and_the_user_decides(as_admin, as_other_admin, make, address, text):
    record = make()
    first = OpenForm(as_admin, address(record))
    yielding, insisting = (OpenForm(as_other_admin, address(record)) for _ in range(2))
    first.save(**{text: "<b>Antons</b>"})

    assert not yielding.save(**{text: "Meins"})
    assert [row[1:] for row in yielding.conflicts] == [["<b>Antons</b>", "Meins"]]
    assert "Anton Admin hat inzwischen" in text_of(yielding.page.select_one(".conflicts"))
    assert yielding.save(**{f"keep-{text}": "theirs"})
    record.refresh_from_db()
    assert getattr(record, text) == "<b>Antons</b>"

    assert not insisting.save(**{text: "Meins"})
    assert insisting.save()
    record.refresh_from_db()
    assert getattr(record, text) == "Meins"


def test_dates_links_and_choices_are_compared_and_shown_in_words(as_admin, as_curator):
    anna, karl = make_person("Anna Berg"), make_person("Karl Berg")
    letter = make_document(date="vor 1900")
    first, second = OpenForm(as_admin, on_site(letter)), OpenForm(as_curator, on_site(letter))
    first.save(date="Sommer 1914", sender_ids=[anna.pk], kind="POSTCARD", place="Celle")
    second.save(date="3.4.1915", sender_ids=[karl.pk], kind="PHOTO", place="Celle")
    assert second.conflicts == [
        ["Von", "Anna Berg", "Karl Berg"],
        ["Datum", "Sommer 1914", "3. April 1915"],
        ["Art", "Postkarte", "Foto"],
    ]


def test_an_untouched_date_and_link_keep_what_somebody_else_saved(as_admin, as_curator):
    anna, letter = make_person(), make_document(date="vor 1900", senders=[make_person("Karl Berg")])
    first, second = OpenForm(as_admin, on_site(letter)), OpenForm(as_curator, on_site(letter))
    first.save(date="Ende März 1914", sender_ids=[anna.pk])
    assert second.save(place="Celle")
    letter.refresh_from_db()
    assert (letter.date.label, list(letter.senders.all())) == ("Ende März 1914", [anna])


def test_a_decision_outlasts_another_error_but_not_a_third_save(as_admin, as_curator):
    letter = make_document()
    second = OpenForm(as_curator, on_site(letter))
    OpenForm(as_admin, on_site(letter)).save(summary="Eins", notes="Eins")
    second.save(summary="Meins", notes="Meins")
    assert not second.save(**{"keep-summary": "theirs", "date": "31.2.1900"})
    OpenForm(as_admin, on_site(letter)).save(notes="Zwei")
    assert not second.save(date="")
    assert second.conflicts == [["Zusammenfassung", "Eins", "Meins"], ["Notizen", "Zwei", "Meins"]]
    assert second.save()
    letter.refresh_from_db()
    assert (letter.summary, letter.notes) == ("Eins", "Meins")


@pytest.mark.parametrize("address", [on_site, in_admin])
def test_an_event_asks_after_any_other_save_and_proposes_the_work_of_both(as_admin, as_other_admin, address):
    event = make_event()
    first, second = OpenForm(as_admin, address(event)), OpenForm(as_other_admin, address(event))
    first.save(description="Mit dem Pferdewagen")
    assert not second.save(title="Auszug")
    assert second.save()
    event.refresh_from_db()
    assert (event.title, event.description) == ("Auszug", "Mit dem Pferdewagen")


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("address", [on_site, in_admin])
def test_two_saves_in_the_same_moment_both_count(as_admin, as_other_admin, address):
    letter = make_document()
    first, second = OpenForm(as_admin, address(letter)), OpenForm(as_other_admin, address(letter))
    assert at_once(partial(first.save, summary="Kurz"), partial(second.save, place="Celle")) == [True, True]
    letter.refresh_from_db()
    assert (letter.summary, letter.place) == ("Kurz", "Celle")


def test_what_was_typed_for_a_deleted_record_is_shown(as_curator):
    letter = make_document()
    form = OpenForm(as_curator, on_site(letter))
    letter.delete()
    response = as_curator.post(form.address, form.data | {"summary": "Eine <Stunde> Arbeit"})
    assert response.status_code == 404
    assert [text_of(card) for card in html(response).select("main .card")] == [
        "Brief",
        "Eine <Stunde> Arbeit",
    ]


@pytest.mark.parametrize(
    "old", ["Oma kam 1920 nach Celle.", "Oma kam 1920 mit drei Kindern nach Celle. " * 3]
)
def test_a_text_that_is_replaced_by_a_longer_one_stays_in_the_history(curator, as_curator, old):
    journey, letter = make_journey(curator, "Anfang"), make_document()
    editors = {
        on_site(make_story(curator)): "body",
        reverse("geschichte:edit_note", args=[journey.pk, journey.items.get().pk]): "note",
        reverse("document:transcribe", args=[letter.pk]): "text",
    }
    for address, field in editors.items():
        data = OpenForm(as_curator, address).data
        for text in (old[:5], old, "Ganz anders war es damals. " * 20):
            data |= as_curator.post(address, data | {field: text}, **AS_JSON).json()
        last = Change.objects.latest("created_at")
        assert old.strip() in last.before.values(), address
        assert Change.objects.filter(subject_id=last.subject_id, action="UPDATED").count() <= 3


@pytest.mark.parametrize(
    ("before", "after", "small"),
    [
        ("", "Lie", True),
        ("Lie", "Liebe Mutter", True),
        ("Liebe Muter, es geht", "Liebe Mutter, es geht mir gut", True),
        ("Liebe Mutter", "", False),
        ("Liebe gute Mutter", "Sehr geehrter Herr Direktor", False),
        ("ja " * 40, "ja", False),
    ],
)
def test_what_counts_as_a_small_step(before, after, small):
    assert is_small_step(before, after) == small
