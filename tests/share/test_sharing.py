from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from document.models import Document
from familienarchiv.account.models import User
from familienarchiv.share.models import ShareLink
from familienarchiv.share.services import share
from geschichte.models import Geschichte
from person.mentions import mention
from tests.browser import PHONE, assert_accessible
from tests.factories import make_document, make_person
from tests.geschichte.making import make_journey, make_story, scanned
from tests.support import html, raises_code, refused_by, text_of

pytestmark = pytest.mark.django_db


def address(link):
    return f"/gast/{link.token}/"


def test_a_curator_sees_what_the_guest_will_see_shares_and_withdraws(open_page, curator, admin):
    anna = make_person("Anna Berg")
    text = f"Liebe {mention('Anni', anna.pk)}, <b>bald</b>!"
    letter = make_document("Aus Verdun", "1916", receivers=[anna], transcription=text, notes="Intern")
    scanned(letter)
    page = open_page(curator)
    page.goto(letter.get_absolute_url())
    page.get_by_role("link", name="Mit einem Gast teilen").click()
    previewed = page.locator(".share-preview .step").inner_text()
    page.get_by_label("Für wen").fill("Herrn Lehmann")
    page.get_by_role("button", name="Link erzeugen").click()

    guest = open_page(width=PHONE)
    guest.goto(page.get_by_label("Link zum Weitergeben").input_value())
    assert guest.locator(".step").inner_text().split() == previewed.split()
    expect(guest.locator(".sheet")).to_have_text("Liebe Anni, <b>bald</b>!")
    expect(guest.locator("img")).not_to_have_js_property("naturalWidth", 0)
    assert not [
        word for word in ("Intern", "Lehmann", "<script", "<nav", str(anna.pk)) if word in guest.content()
    ]
    assert_accessible(guest)

    admins = open_page(admin)
    admins.goto("/teilen/")
    expect(admins.locator(".accounts li")).to_contain_text("Aus Verdun · Herrn Lehmann")
    admins.get_by_role("button", name="Link zurückziehen").click()
    assert guest.reload().status == 404


@pytest.mark.parametrize(
    "end",
    [
        lambda: ShareLink.objects.update(expires_at=timezone.now() - timedelta(seconds=1)),
        lambda: User.objects.update(is_active=False),
        lambda: User.objects.update(role="reader"),
        lambda: Document.objects.update(visibility="CURATORS"),
        lambda: Document.objects.all().delete(),
    ],
)
def test_a_link_that_has_ended_answers_like_one_that_never_was(curator, client, end):
    letter = make_document()
    page = scanned(letter)
    link = share(actor=curator, shared=letter, days=1)
    picture = f"{address(link)}{page.pk}/screen.jpg"
    assert (client.get(address(link)).status_code, client.get(picture).status_code) == (200, 200)
    end()
    assert client.get(address(link)).content == client.get(f"/gast/{link.pk.hex}.falsch/").content
    assert (client.get(address(link)).status_code, client.get(picture).status_code) == (404, 404)


def test_a_link_opens_only_the_pictures_that_it_shows(curator, client, as_curator):
    station, linked = make_document(), make_document()
    shown, pictured, foreign = scanned(station), scanned(make_document()), scanned(linked)
    journey = make_journey(curator, station, (make_document("Geheim", visibility="CURATORS"), ""))
    journey.documents.add(linked)
    Geschichte.objects.update(
        status="PUBLISHED", body=f"![Bild](bild:{pictured.pk}) [Karte](/stammbaum/) {foreign.pk}"
    )
    journey.refresh_from_db()
    start = address(share(actor=curator, shared=journey, days=1))
    answers = [client.get(f"{start}{page.pk}/large.jpg").status_code for page in (shown, pictured, foreign)]
    assert answers == [200, 200, 404]
    assert {link["href"].split("/")[1] for link in html(client.get(start)).select("a")} == {"gast"}
    # Whoever is logged in on that browser.
    assert text_of(html(as_curator.get(start))) == text_of(html(client.get(start)))

    Geschichte.objects.update(status="DRAFT")
    assert client.get(start).status_code == 404


def test_only_what_the_family_sees_can_be_shared(curator, as_curator):
    secret, draft = make_document(visibility="CURATORS"), make_story(curator)
    Geschichte.objects.update(status="DRAFT")
    for page in (f"/teilen/dokument/{secret.pk}/", f"/teilen/geschichte/{draft.pk}/"):
        assert "nur, was auch die Familie sieht" in as_curator.post(page, {"days": 7}).text
    with raises_code("VALIDATION_ERROR"):
        share(actor=curator, shared=make_document(), days=400)
    assert not ShareLink.objects.exists()
    for things in ({}, {"document": secret, "geschichte": draft}):
        with refused_by("chk_share_one_thing"):
            ShareLink.objects.create(shared_by=curator, expires_at=timezone.now(), **things)


def test_an_address_copied_from_the_browser_leads_no_guest_into_the_archive(curator, client):
    anna, abroad = make_person(), "https://example.org/wiki/Verdun"
    story = make_story(curator, body=f"[Anna](https://archiv.example/personen/{anna.pk}/#family), <{abroad}>")
    page = html(client.get(address(share(actor=curator, shared=story, days=1))))
    assert [link["href"] for link in page.select("a")] == [abroad]
