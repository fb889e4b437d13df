import pytest
from playwright.sync_api import expect

from familienarchiv.place.atlas import Pin
from tests.browser import PHONE, assert_accessible
from tests.place.atlas.page import show

pytestmark = pytest.mark.urls("tests.place.atlas.page")

BRESLAU = Pin("Breslau", 51.1, 17.03, count=3, url="/personen/", detail="3 Briefe")
BERLIN = Pin("Berlin", 52.52, 13.41, count=9)
POTSDAM = Pin("Potsdam", 52.4, 13.07)
COLOGNE = Pin("Cöln", 50.93, 6.95)
CHOOSING = {"latitude_field": "north", "longitude_field": "east"}
WATER, DARK_WATER, LAND = [217, 227, 223], [22, 29, 32], [251, 246, 234]


def colour_in_the_middle(page):
    return page.evaluate("""() => {
        const canvas = document.querySelector(".map canvas");
        return [...canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data];
    }""")[:3]


def position(page):
    return [float(page.get_by_label(label, exact=True).input_value()) for label in ("Breite", "Länge")]


def test_a_pin_opens_its_card_and_link_by_keyboard(open_page, reader):
    page = show(open_page(reader), [BRESLAU, COLOGNE])
    pin = page.get_by_role("button", name="Breslau")

    pin.press("Enter")
    expect(page.get_by_role("group", name="Gewählter Ort")).to_contain_text("3 Briefe")
    assert_accessible(page)
    page.keyboard.press("Escape")
    expect(pin).to_be_focused()

    pin.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.wait_for_url("**/personen/")


def test_neighbours_gather_on_a_phone_and_part_at_a_tap(open_page, reader):
    page = show(open_page(reader, width=PHONE, has_touch=True), [POTSDAM, BERLIN, BRESLAU, COLOGNE])
    assert_accessible(page)
    expect(page.get_by_role("button", name="Potsdam")).to_have_count(0)

    page.get_by_role("button", name="Berlin, weitere Orte in der Nähe: 1").tap()
    expect(page.get_by_role("button", name="Potsdam")).to_be_visible()

    page.get_by_role("button", name="Alle Orte zeigen (2 außerhalb)").tap()
    expect(page.get_by_role("button", name="Cöln")).to_be_visible()


def test_places_on_one_spot_share_a_card_and_their_labels_stay_text(open_page, reader):
    church = Pin("<b>Dom</b>, Breslau", BRESLAU.latitude, BRESLAU.longitude, numbers=(2, 3, 4))
    page = show(open_page(reader), [BRESLAU, church, Pin("Cöln", 50.93, 6.95, numbers=(1,))])

    page.get_by_role("button", name="2–4 <b>Dom</b>").click()

    expect(page.locator(".map-card li")).to_have_text(["2–4 · <b>Dom</b>, Breslau", "Breslau3 Briefe"])


def test_the_ground_has_sea_and_land_where_they_are_in_light_and_dark(open_page, reader):
    page = show(open_page(reader), [], north="55.0", east="4.0", **CHOOSING)
    assert colour_in_the_middle(page) == WATER

    page.emulate_media(color_scheme="dark")
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    assert colour_in_the_middle(page) == DARK_WATER

    page.emulate_media(color_scheme="light")
    assert colour_in_the_middle(show(page, [], north="25.0", east="5.0", **CHOOSING)) == LAND


def test_a_position_is_set_by_click_by_keyboard_and_from_a_candidate(open_page, reader):
    page = show(open_page(reader), [BRESLAU], **CHOOSING)
    expect(page.locator(".map-chosen")).to_have_count(0)

    page.get_by_role("button", name="Breslau").click()
    assert position(page) == [51.1, 17.03]

    page.get_by_role("application").click(position={"x": 100, "y": 50})
    north, east = position(page)
    assert north > 51.1 > 17.03 > east

    page.get_by_role("button", name="Ort in die Kartenmitte setzen").press("Enter")
    assert position(page) == pytest.approx([51.1, 17.03], abs=0.2)

    page.get_by_label("Breite", exact=True).fill("")
    expect(page.locator(".map-chosen")).to_have_count(0)
    page.get_by_label("Breite", exact=True).fill("51,3")
    expect(page.locator(".map-chosen")).to_have_count(1)


def test_a_map_that_htmx_brings_starts_too(open_page, reader):
    page = show(open_page(reader), [BRESLAU])
    old = page.locator(".map").element_handle()

    page.get_by_role("button", name="Neu laden").click()

    old.wait_for_element_state("hidden")
    expect(page.locator(".map[data-painted] .map-pin")).to_have_count(1)


def test_pins_stay_when_the_ground_cannot_be_fetched(open_page, reader):
    page = open_page(reader)
    page.route("**/ground/*", lambda route: route.abort())
    show(page, [BRESLAU])
    expect(page.get_by_text("Land und Flüsse ließen sich nicht laden")).to_be_visible()
    expect(page.get_by_role("button", name="Breslau")).to_be_visible()

    page.unroute("**/ground/*")
    page.get_by_role("button", name="Verkleinern").click()
    expect(page.get_by_text("Land und Flüsse ließen sich nicht laden")).to_be_hidden()
