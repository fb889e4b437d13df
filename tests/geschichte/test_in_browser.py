from playwright.sync_api import expect

from familienarchiv.account.models import Change
from geschichte.models import Geschichte
from person.mentions import mention
from tests.browser import PHONE, assert_accessible
from tests.factories import make_document, make_person
from tests.geschichte.making import make_journey, make_story, order_of, scanned, soldiers_letters
from tests.jobs import run_jobs
from tests.support import needs_shared

TITLE = "Heimweh im Felde"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def link(page, name):
    return page.get_by_role("link", name=name, exact=True)


@needs_shared
def test_a_lesereise_from_first_letter_to_reader(open_page, curator, reader):
    first, second, third = soldiers_letters(curator)[27:30]
    scanned(third)
    page = open_page(curator)
    page.goto(first.get_absolute_url())
    link(page, "Neue Lesereise damit beginnen").click()
    page.get_by_label("Titel").fill(TITLE)
    button(page, "Entwurf anlegen").click()
    for letter in (second, third):
        page.get_by_label("Briefe hinzufügen").fill(letter.signature)
        page.get_by_role("option", name=letter.title).click()
    button(page, "Gewählte Briefe anhängen").click()

    station = page.locator(".station", has_text=third.title)
    expect(button(page, "Fett")).to_have_count(1)
    station.get_by_label("Deine Anmerkung").fill("Sein letzter Brief.")
    expect(button(station, "Fett")).to_be_visible()
    button(station, "Nach oben").focus()
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    expect(page.locator("#order-status")).to_have_text("Jetzt an Stelle 1 von 3.")
    expect(button(station, "Nach oben")).to_be_focused()
    assert_accessible(page)

    journey, phone = Geschichte.objects.get(), open_page(reader, width=PHONE)
    cover = journey.get_absolute_url()
    for address in (cover, f"{cover}1/", f"{cover}buch.pdf", f"/api/geschichten/{journey.pk}"):
        assert phone.request.get(address).status == 404
    assert cover not in phone.request.get(f"/suche/?q={TITLE}").text()

    station.get_by_label("Deine Anmerkung").fill("Sein allerletzter Brief.")
    button(page, "Veröffentlichen").click()
    page.wait_for_url(cover)
    assert order_of(journey) == [third.title, first.title, second.title]
    assert Change.objects.filter(action="JOURNEY_ITEMS_REORDERED").count() == 1
    for words in (TITLE, "allerletzter"):
        assert cover in phone.request.get(f"/suche/?q={words}").text()

    phone.goto("/geschichten/")
    link(phone, TITLE).click()
    assert_accessible(phone)
    link(phone, "Lesereise beginnen").click()
    expect(phone.locator(".step-note")).to_have_text("Sein allerletzter Brief.")
    expect(phone.get_by_alt_text("Seite 1 des Originals")).to_be_visible()
    assert_accessible(phone)
    link(phone, "Weiter").click()
    expect(phone.locator("h1")).to_have_text(first.title)
    sheet = phone.locator(".sheet")
    flowing = sheet.inner_text().count("\n")
    phone.get_by_label("Zeilen wie im Original").check()
    assert flowing < sheet.inner_text().count("\n") == first.transcription.count("\n")

    phone.goto(f"{cover}alles/")
    expect(link(phone, "Weiterlesen bei Station 2")).to_be_visible()
    with phone.expect_response(
        lambda answer: str(journey.items.last().pk) in (answer.request.post_data or "")
    ):
        phone.locator("#station-3").evaluate("step => step.scrollIntoView()")
    phone.goto(cover)
    expect(link(phone, "Weiterlesen bei Station 3")).to_be_visible()
    link(phone, "Als Buch herunterladen (PDF)").click()
    expect(phone.locator("progress")).to_be_visible()
    run_jobs()
    with phone.expect_download() as download:
        link(phone, "Buch herunterladen").click()
    assert download.value.suggested_filename == f"{TITLE}.pdf"


def test_writing_with_buttons_mentions_and_pictures(open_page, curator):
    anna, picture, story = make_person("Anna Berg"), scanned(make_document("Im Garten")), make_story(curator)
    page = open_page(curator)
    page.goto(f"{story.get_absolute_url()}bearbeiten/")
    text, preview = page.get_by_label("Text", exact=True), page.locator(".text-preview")
    text.fill("Sommer")
    button(page, "Überschrift").click()
    page.keyboard.type("\nEs war warm")
    for name in ("Fett", "Kursiv", "Fett", "Zitat"):
        button(page, name).click()
    page.keyboard.type("\n\n@Ann")
    page.get_by_role("option", name="Anna Berg").click()
    button(page, "Liste").click()
    button(page, "Bild").click()
    button(page, "Im Garten").click()
    expect(preview.locator("h2, blockquote em, li a, .caption")).to_have_text(
        ["Sommer", "warm", "Anna Berg", "Im Garten"]
    )
    expect(page.locator("[data-state=saved]")).to_be_visible()
    story.refresh_from_db()
    assert story.body == (
        f"## Sommer\n> Es war *warm*\n\n- {mention('Anna Berg', anna.pk)}\n\n![Im Garten](bild:{picture.pk})"
    )


def test_a_person_who_was_picked_but_not_saved_comes_back_after_a_reload(open_page, curator):
    anna, story = make_person("Anna Berg"), make_story(curator)
    page = open_page(curator)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{story.get_absolute_url()}bearbeiten/")
    reachable = False
    page.route(
        "**/bearbeiten/",
        lambda route: route.continue_() if reachable or route.request.method == "GET" else route.abort(),
    )
    page.get_by_label("Um wen geht es?").fill("Ann")
    page.get_by_role("option", name="Anna Berg").click()
    expect(page.locator("[data-trouble=offline]")).to_be_visible()
    page.reload()
    expect(page.get_by_role("checkbox", name="Anna Berg")).to_be_checked()
    reachable = True
    expect(page.locator("[data-state=saved]")).to_be_visible()
    assert list(story.persons.all()) == [anna]


def test_dragging_and_a_stale_order(open_page, curator):
    journey = make_journey(curator, "Eins", "Zwei", "Drei")
    page = open_page(curator)
    page.goto(f"{journey.get_absolute_url()}bearbeiten/#stationen")
    page.locator(".station-grip").first.hover()
    page.mouse.down()
    page.mouse.move(200, 700, steps=8)
    with page.expect_response("**/reorder"):
        page.mouse.up()
    assert order_of(journey) == ["Zwei", "Drei", "Eins"]

    journey.items.last().delete()
    button(page, "Nach unten").first.click()
    expect(page.locator("#failure")).to_contain_text("Stationen hinzugefügt oder entfernt")
    expect(page.locator(".station textarea").first).to_have_value("Zwei")
