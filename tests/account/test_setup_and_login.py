import pytest
from django.test import Client

from familienarchiv.account.models import User
from familienarchiv.account.services.setup import setup_path
from tests.browser import PHONE, assert_accessible
from tests.factories import PASSWORD
from tests.support import error_of, html, logged_in

pytestmark = pytest.mark.django_db


def test_only_the_printed_link_claims_the_archive_and_only_once(client):
    account = {"username": "erika", "password": PASSWORD}
    assert client.post("/einrichten/geraten/", account).status_code == 404
    path = setup_path()
    assert client.post(path, account).status_code == 302
    assert client.get("/api/me").json()["role"] == "admin"
    assert Client().post(path, account | {"username": "zweite"}).status_code == 404
    assert (setup_path(), User.objects.count()) == (None, 1)


def test_pages_lead_to_the_login_and_the_api_says_401(client):
    assert client.get("/").url == "/anmelden/?next=/"
    assert error_of(client.get("/api/persons")) == (401, "UNAUTHORIZED")
    assert client.get("/healthz").status_code == 200


def test_a_form_sent_after_the_session_expired_is_offered_again_after_the_login(client, curator):
    login = html(client.post("/personen/vorschlaege/", {"notes": "zwei\nZeilen <b>", "password": "geheim"}))
    interrupted = login.select_one("[name=interrupted]")["value"]
    credentials = {"username": curator.username.upper(), "password": PASSWORD}
    resend = html(client.post("/anmelden/", credentials | {"interrupted": interrupted})).select_one(
        "main form"
    )
    assert resend["action"] == "/personen/vorschlaege/"
    assert resend.select_one("[name=notes]")["value"] == "zwei\nZeilen <b>"
    assert not resend.select("[name=password]")


@pytest.mark.parametrize(("origin", "offered"), [("http://testserver", True), ("http://example.org", False)])
def test_an_expired_form_is_offered_again_only_if_it_is_ours(curator, origin, offered):
    client = logged_in(curator, lambda: Client(enforce_csrf_checks=True))
    response = client.post("/abmelden/", {"notes": "Text"}, headers={"Origin": origin})
    assert response.status_code == 403
    assert bool(html(response).select("main [name=notes]")) == offered


def test_logging_in_on_a_phone(open_page, reader):
    page = open_page(width=PHONE)
    page.goto("/")
    page.get_by_label("Benutzername").fill(reader.username)
    page.get_by_label("Passwort").fill("falsch")
    page.get_by_role("button", name="Anmelden").click()
    page.wait_for_selector(".error-summary:focus")
    assert_accessible(page)
    page.get_by_label("Passwort").fill(PASSWORD)
    page.get_by_role("button", name="Anmelden").click()
    page.get_by_text("Menü").click()
    assert_accessible(page)


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_first_admin_keeps_the_language_of_the_setup_page(client, language):
    client.post(setup_path(), {"username": "erika", "password": PASSWORD}, HTTP_ACCEPT_LANGUAGE=language)
    assert User.objects.get().language == language
