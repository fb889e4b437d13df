"""What was typed into an ordinary form survives until the server has saved it."""

import pytest
from playwright.sync_api import expect

from document.models import Document
from person.models import Person
from tests.browser import PHONE, assert_accessible
from tests.factories import PASSWORD, make_document, make_person
from tests.geschichte.making import make_story

RESTORED = ".draft-notice"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def drafts(page):
    return page.evaluate("Object.keys(localStorage).filter(key => key.startsWith('autosave'))")


def test_a_half_filled_form_outlives_a_link_a_reload_and_an_error(open_page, curator):
    anna = make_person("Anna Berg")
    page = open_page(curator, width=PHONE)
    page.goto("/dokumente/neu/")
    page.get_by_label("Von", exact=True).fill("Ann")
    page.get_by_role("option", name="Anna Berg").click()
    page.get_by_label("Datum", exact=True).fill("31.2.1900")
    page.get_by_label("Zusammenfassung").fill("Zwei\nZeilen")
    page.get_by_role("link", name="Familienarchiv").click()
    page.goto("/dokumente/neu/")
    expect(page.locator(RESTORED)).to_be_visible()
    assert_accessible(page)
    press(page, "Speichern")
    expect(page.locator(".error-summary")).to_contain_text("Februar")

    page.goto("/dokumente/neu/")
    page.get_by_label("Datum", exact=True).fill("1900")
    page.reload()
    expect(page.locator(".date-reading")).to_contain_text("1900")
    press(page, "Speichern")
    letter = Document.objects.get()
    assert (letter.summary.split(), letter.date.label, letter.senders.get()) == (
        ["Zwei", "Zeilen"],
        "1900",
        anna,
    )
    assert drafts(page) == []


def test_a_draft_shows_and_keeps_what_others_saved_since(open_page, curator):
    letter = make_document()
    address = f"/dokumente/{letter.pk}/bearbeiten/"
    page = open_page(curator)
    page.goto(address)
    page.get_by_label("Zusammenfassung").fill("Meine")
    page.goto("/")
    Document.objects.update(summary="Seine", place="Celle")
    page.goto(address)
    expect(page.get_by_label("Ort", exact=True)).to_have_value("Celle")
    press(page, "Speichern")
    expect(page.locator(".conflicts .card")).to_have_text(["Seine", "Meine"])
    assert_accessible(page)
    page.get_by_label("Die andere Fassung").check()
    press(page, "So übernehmen")
    assert Document.objects.values_list("summary", "place").get() == ("Seine", "Celle")
    assert drafts(page) == []


def test_a_draft_can_be_discarded_and_is_nobody_elses(open_page, curator, admin):
    page = open_page(curator)
    page.goto("/personen/neu/")
    page.get_by_label("Vornamen").fill("Ida")
    page.get_by_label("weiblich").check()
    other = open_page(admin, storage_state=page.context.storage_state())
    other.goto("/personen/neu/")
    expect(other.get_by_label("Vornamen")).to_have_value("")

    page.reload()
    expect(page.get_by_label("weiblich")).to_be_checked()
    press(page, "Eingaben verwerfen")
    expect(page.get_by_label("Vornamen")).to_have_value("")
    expect(page.get_by_label("unbekannt", exact=True)).to_be_checked()
    assert drafts(page) == []


def test_a_form_sent_after_the_session_ended_is_saved_once(open_page, curator):
    page = open_page(curator)
    page.goto("/personen/neu/")
    page.get_by_label("Vornamen").fill("Ida")
    page.context.clear_cookies(name="sessionid")
    press(page, "Person speichern")
    assert len(drafts(page)) == 1
    page.fill("[name=username]", curator.username)
    page.fill("[name=password]", PASSWORD)
    page.locator("[name=password]").press("Enter")
    press(page, "Jetzt abschicken")
    expect(page.locator("h1")).to_have_text("Ida")
    assert drafts(page) == []


def test_a_form_that_opens_in_place_keeps_a_draft_too(open_page, curator):
    page = open_page(curator)
    page.goto(make_person().get_absolute_url())
    page.get_by_role("link", name="Mutter hinzufügen").click()
    page.get_by_label("Vornamen").fill("Ida")
    page.reload()
    page.get_by_role("link", name="Mutter hinzufügen").click()
    expect(page.get_by_label("Vornamen")).to_have_value("Ida")
    press(page, "Speichern")
    expect(page.locator("#parents [data-person]")).to_have_text("Ida")
    assert drafts(page) == []


def test_the_django_admin_keeps_drafts(open_page, admin):
    make_person("Anna Berg")
    page = open_page(admin)
    page.goto("/admin/document/document/add/")
    page.locator("[name=title]").fill("Brief")
    page.locator("[name=summary]").fill("Halb fertig")
    page.locator(".field-senders .select2-search__field").fill("Anna")
    page.get_by_role("option", name="Anna Berg").click()
    page.reload()
    expect(page.locator("[name=summary]")).to_have_value("Halb fertig")
    expect(page.locator(".field-senders .select2-selection__choice")).to_contain_text("Anna Berg")
    page.locator("[name=_save]").click()
    assert Document.objects.get().senders.get() == Person.objects.get()
    assert drafts(page) == []


@pytest.mark.parametrize(
    ("button", "body"), [("Meine Fassung speichern", "Meins"), ("Meine verwerfen", "Seins")]
)
def test_an_editor_in_conflict_still_saves_its_other_fields(open_page, curator, button, body):
    story = make_story(curator)
    page = open_page(curator)
    page.goto(f"{story.get_absolute_url()}bearbeiten/")
    type(story).objects.update(body="Seins")
    page.get_by_label("Text", exact=True).fill("Meins")
    page.get_by_label("Titel").fill("Neuer Titel")
    expect(page.locator("[data-theirs]")).to_have_text("Seins")
    with page.expect_response(
        lambda response: response.request.method == "POST" and "bearbeiten" in response.url
    ):
        page.get_by_role("button", name=button).click()
    expect(page.get_by_label("Text", exact=True)).to_have_value(body)
    assert type(story).objects.values_list("title", "body").get() == ("Neuer Titel", body)


def test_going_back_after_a_save_makes_no_draft_of_what_was_saved(open_page, curator):
    page = open_page(curator)
    page.goto("/personen/neu/")
    page.get_by_label("Vornamen").fill("Ida")
    press(page, "Person speichern")
    page.go_back()
    page.get_by_label("Nachname").fill("Roth")
    page.goto("/personen/neu/")
    expect(page.get_by_label("Nachname")).to_have_value("Roth")
    expect(page.get_by_label("Vornamen")).to_have_value("")


def test_a_form_that_got_no_answer_keeps_its_draft_past_a_link_that_redirects(open_page, curator):
    page = open_page(curator)
    page.goto("/personen/neu/")
    page.get_by_label("Vornamen").fill("Ida")
    # The browser stays on the page, as when its user stops waiting.
    page.route("**/personen/neu/", lambda route: route.fulfill(status=204))
    with page.expect_response("**/personen/neu/"):
        press(page, "Person speichern")
    page.evaluate("document.querySelector('.brand').href = '/personen'")
    page.get_by_role("link", name="Familienarchiv").click()
    page.wait_for_url("**/personen/")
    assert len(drafts(page)) == 1


def test_going_back_to_an_editor_overwrites_nothing(open_page, curator):
    story = make_story(curator)
    page = open_page(curator)
    page.goto(f"{story.get_absolute_url()}bearbeiten/")
    page.get_by_label("Text", exact=True).fill("Meins")
    expect(page.locator("[data-state=saved]")).to_be_visible()
    page.goto("/")
    type(story).objects.update(body="Seins")
    page.go_back()
    page.reload()
    expect(page.get_by_label("Text", exact=True)).to_have_value("Seins")
    assert type(story).objects.get().body == "Seins"


def test_a_draft_outlives_a_browser_that_refills_the_form_before_any_script(open_page, curator):
    """As Firefox does on a reload."""
    page = open_page(curator)
    page.goto("/personen/neu/")
    page.get_by_label("Vornamen").fill("Ida")
    page.add_init_script(
        "document.addEventListener('readystatechange',"
        " () => (document.querySelector('[name=first_name]').value = 'Ida'), { once: true })"
    )
    page.reload()
    expect(page.locator(RESTORED)).to_be_visible()
    assert len(drafts(page)) == 1
