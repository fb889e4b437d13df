import re

import pytest
from playwright.sync_api import expect

from document.queries.documents import get_document
from document.queries.transcription import current_transcription, transcription_versions
from document.services.pages import rotate_page
from document.services.transcription import save_transcription
from person.mentions import mention
from tests.browser import PHONE, assert_accessible
from tests.document.scan_files import add_pages, edges, marked, saved
from tests.document.test_recognition import needs_tesseract
from tests.factories import PASSWORD, make_document, make_person
from tests.jobs import run_jobs
from tests.support import SHARED, needs_shared

SAMPLE = SHARED / "data/scans/typed-familienbrief-1938"
LIT = re.compile(r"\blit\b")


def character_error_rate(text, truth):
    # The ground truth has Cyrillic look-alikes for some umlauts.
    text, truth = " ".join(text.split()), " ".join(truth.translate(str.maketrans("ӓӧӒ", "äöÄ")).split())
    row = list(range(len(text) + 1))
    for number, wanted in enumerate(truth, 1):
        above, row = row, [number]
        for index, found in enumerate(text):
            row.append(min(above[index] + (found != wanted), above[index + 1] + 1, row[-1] + 1))
    return row[-1] / len(truth)


def current(document):
    return current_transcription(get_document(document.pk))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def expect_saved(page):
    expect(page.locator(".autosave [role=status]")).to_have_text("✓ Gespeichert")


@needs_shared
@needs_tesseract
def test_a_typed_letter_from_upload_to_search(open_page, curator):
    document, aunt = make_document("Aus New York"), make_person("Mimi Berg", "3.2.1880")
    page = open_page(curator)
    page.goto(f"/dokumente/{document.pk}/seiten/")
    page.set_input_files("[name=uploads]", SAMPLE.with_suffix(".jpg"))
    expect(page.locator(".outcomes")).to_contain_text("1 Seite übernommen")
    run_jobs()
    expect(page.locator(".page-picture img")).to_be_visible()
    page.get_by_role("link", name="Text erkennen lassen").click()
    assert_accessible(page)
    press(page, "Text erkennen")
    expect(page.locator("progress")).to_be_visible()
    run_jobs()
    rate = character_error_rate(current(document).text, SAMPLE.with_suffix(".gt.txt").read_text())
    print(f"character errors: {rate:.1%}")
    assert rate < 0.05

    page.get_by_role("link", name="Text ansehen und verbessern").click()
    field = page.locator(".passages textarea").first
    field.fill("Berichtigter Dampfergruß an ")
    field.press_sequentially("@Mimi")
    expect(page.get_by_role("option").first).to_contain_text("3. Februar 1880")
    field.press("Enter")
    expect(field).to_have_value("Berichtigter Dampfergruß an @[Mimi]¹")
    press(page, "Fertig und geprüft")

    expect(page.locator(".mention")).to_have_attribute("data-person", str(aunt.pk))
    assert not current(document).unchecked
    page.goto("/suche/?q=Dampfergruß Mobilmachung")
    expect(page.locator("main").get_by_role("link", name="Aus New York")).to_be_visible()


def test_many_files_become_one_document_in_order_past_a_bad_one(open_page, curator):
    page = open_page(curator, width=PHONE)
    page.goto("/dokumente/hochladen/")
    page.get_by_label("Alle Dateien sind Seiten desselben Dokuments").check()
    contents = {"s10.png": saved(marked()), "s2.png": saved(marked(shade=240)), "s1.png": b"kaputt"}
    files = [{"name": name, "mimeType": "image/png", "buffer": data} for name, data in contents.items()]
    page.route("**/hochladen/", lambda route: route.fulfill(status=502), times=1)
    page.set_input_files("[name=uploads]", files)
    page.locator("[data-retry]").click()
    expect(page.locator(".upload-summary")).to_have_text("Übernommen: 2 von 3 Dateien.")
    expect(page.locator(".outcomes .refused")).to_contain_text("Das ist kein Scan")
    assert_accessible(page)
    run_jobs()

    page.goto(page.get_by_role("link", name="s10.png").get_attribute("href") + "seiten/")
    expect(page.locator(".page-cards .help")).to_have_text(["s2.png", "s10.png"])
    page.get_by_role("button", name="Hinter Seite 2").click()
    expect(page.locator(".page-cards .help")).to_have_text(["s10.png", "s2.png"])
    assert_accessible(page)


def test_a_region_is_chosen_without_dragging_and_lights_up_with_its_text(open_page, curator, reader):
    namesakes = [make_person("Anna Berg", year) for year in ("1850", "1880")]
    document = make_document(transcription=f"{mention('Oma', namesakes[0].pk)} grüßt\n\nÄnnchen 1880")
    _, second = add_pages(document, marked(), marked((1200, 1800)))
    rotate_page(actor=curator, document_id=document.pk, page_id=second.id, quarter_turns=1)
    page = open_page(curator)
    page.goto(f"/dokumente/{document.pk}/abschrift/?seite=2")
    fields, stage = page.locator(".passages textarea"), page.locator(".viewer-stage")

    fields.first.focus()
    fields.first.evaluate("field => field.selectionStart = field.selectionEnd = field.value.indexOf('Ä')")
    press(page, "Abschnitt hier trennen")
    fields.last.evaluate("field => field.setSelectionRange(0, 7)")
    press(page, "@ Person")
    page.keyboard.type("Anna 1880")
    page.get_by_role("option", name="1880").click()
    expect(fields.first).to_have_value("@[Oma]¹ grüßt")
    expect(fields.last).to_have_value("@[Ännchen]² 1880")

    press(page, "Stelle im Scan markieren")
    box = stage.bounding_box()
    for x, y in ((0.5, 0.1), (0.9, 0.4)):
        stage.click(position={"x": box["width"] * x, "y": box["height"] * y})
    page.get_by_text("Mit Reglern einstellen").click()
    page.get_by_label("Unten").press("End")
    assert_accessible(page)
    press(page, "Stelle übernehmen")
    press(page, "Fertig")
    page.wait_for_url(f"**/{document.pk}/")
    loose, tied = current(document).blocks
    assert (loose.text, loose.region) == (f"{mention('Oma', namesakes[0].pk)} grüßt", None)
    assert (tied.text, tied.region.page_id) == (f"{mention('Ännchen', namesakes[1].pk)} 1880", second.id)
    assert edges(tied.region.turned(90)) == pytest.approx((0.5, 0.1, 0.9, 1), abs=0.02)

    page = open_page(reader, width=PHONE)
    page.goto(document.get_absolute_url())
    press(page, "Diese Stelle im Scan zeigen")
    expect(page.locator(".viewer [aria-current]")).to_have_text("Seite 2")
    expect(page.locator(".region")).to_have_class(LIT)
    assert_accessible(page)
    page.goto(document.get_absolute_url() + "?seite=2")
    page.locator(".region").hover(force=True)
    expect(page.locator(".passage[data-region]")).to_have_class(LIT)


def test_nothing_typed_is_lost_offline_after_expiry_or_in_a_conflict(open_page, curator, admin):
    document = make_document()
    page = open_page(curator)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"/dokumente/{document.pk}/abschrift/")
    field = page.locator(".passages textarea")

    page.context.set_offline(True)
    field.fill("Ohne Netz")
    expect(page.locator("[data-trouble=offline]")).to_be_visible()
    page.context.set_offline(False)
    expect_saved(page)
    assert current(document).text == "Ohne Netz"

    page.context.clear_cookies(name="sessionid")
    field.fill("Ohne Netz und abgemeldet")
    expect(page.locator("[data-trouble=expired]")).to_be_visible()
    save_transcription(actor=admin, document_id=document.pk, text="Antons Fassung")
    page.reload()
    page.fill("[name=username]", curator.username)
    page.fill("[name=password]", PASSWORD)
    page.press("[name=password]", "Enter")
    expect(field).to_have_value("Ohne Netz und abgemeldet")

    expect(page.locator("[data-theirs]")).to_have_text("Antons Fassung")
    assert current(document).text == "Antons Fassung"
    assert_accessible(page)
    press(page, "Meine Fassung speichern")
    expect_saved(page)
    texts = [version.text for version in transcription_versions(document)]
    assert texts == ["Ohne Netz und abgemeldet", "Antons Fassung", "Ohne Netz"]
    assert page.evaluate("Object.keys(localStorage).filter(key => key.startsWith('autosave'))") == []


def test_selected_words_are_marked_as_struck_out(open_page, curator):
    document = make_document(transcription="Ich komme nicht am Montag")
    page = open_page(curator)
    page.goto(f"/dokumente/{document.pk}/abschrift/")
    field = page.locator(".passages textarea")
    field.focus()
    field.evaluate("field => field.setSelectionRange(10, 16)")
    press(page, "Durchgestrichen")
    page.keyboard.press("End")
    press(page, "Durchgestrichen")
    page.keyboard.type("s")
    expect(field).to_have_value("Ich komme [gestrichen: nicht] am Montag[gestrichen: s]")
    expect_saved(page)

    page.goto(document.get_absolute_url())
    expect(page.locator(".letter-text del")).to_have_text(["nicht", "s"])
    assert_accessible(page)
