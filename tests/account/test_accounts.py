import dataclasses
import datetime
import io
import re

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from familienarchiv.account.models import Change, Invitation, User
from familienarchiv.account.services.invitations import (
    InvitationValues,
    accept_invitation,
    create_invitation,
    invitation_path,
)
from familienarchiv.account.services.passwords import issue_reset_path
from familienarchiv.account.services.users import UserValues, set_own_person, update_user
from familienarchiv.base.errors import DomainError
from tests.browser import PHONE, assert_accessible
from tests.factories import PASSWORD, UserFactory, make_person
from tests.jobs import run_jobs
from tests.support import at_once, html, logged_in, raises_code, text_of

pytestmark = pytest.mark.django_db

NEW = {"new_password": "ganz andere Wörter"}


@pytest.fixture
def with_mail(settings):
    settings.CONFIG = dataclasses.replace(settings.CONFIG, email={"EMAIL_HOST": "mail"})


def invite(admin, **values):
    expires_at = timezone.now() + datetime.timedelta(days=1)
    return create_invitation(actor=admin, values=InvitationValues(expires_at=expires_at, **values))


def change(user, **values):
    return update_user(actor=user, user_id=user.pk, values=dataclasses.replace(UserValues.of(user), **values))


def path_in(text):
    return re.search(r"http://[^/]+(/\S+)", text)[1]


def outcome(action):
    try:
        action()
    except DomainError as error:
        return error.code
    return "done"


def test_from_invitation_to_reading(open_page, admin):
    make_person("Erika Berg", birth="1950")
    desk = open_page(admin)
    desk.goto("/zugaenge/")
    desk.get_by_role("link", name="Jemanden einladen").click()
    desk.get_by_label("Person im Archiv").fill("erik")
    desk.get_by_role("option", name="Erika Berg").click()
    assert_accessible(desk)
    desk.get_by_role("button", name="Einladung erzeugen").click()
    desk.get_by_role("button", name="Link kopieren").click()
    desk.get_by_text("Der Link ist kopiert.").wait_for()
    link = desk.get_by_label("Link zum Weitergeben").input_value()

    phone = open_page(width=PHONE)
    phone.goto(link)
    assert_accessible(phone)
    phone.get_by_label("Benutzername").fill("erika")
    phone.get_by_label("Passwort").fill(PASSWORD)
    phone.get_by_role("button", name="Einladung annehmen").click()
    phone.get_by_text("Künftig meldest du dich").wait_for()
    erika = User.objects.get(username="erika")
    phone.goto(erika.person.get_absolute_url())
    phone.get_by_role("heading", name="Erika Berg", level=1).wait_for()
    assert (erika.role, erika.name) == ("reader", "Erika Berg")
    assert phone.goto(link).status == 404


def test_expired_revoked_and_altered_invitations_are_refused(client, admin, as_admin):
    expired, revoked, good = invite(admin), invite(admin), invite(admin)
    Invitation.objects.filter(pk=expired.pk).update(expires_at=timezone.now())
    as_admin.post(f"/zugaenge/einladungen/{revoked.pk}/zurueckziehen/")
    refused = {
        invitation_path(expired): "abgelaufen",
        invitation_path(revoked): "zurückgezogen",
        invitation_path(good)[:-3] + "/": "nicht ganz kopiert",
        f"/einladung/{good.pk.hex}/": "gilt nicht",
    }
    for path, reason in refused.items():
        response = client.post(path, {"username": "neu", "password": PASSWORD})
        assert (response.status_code, reason in response.text) == (404, True)
    assert User.objects.count() == 1


def test_a_refused_form_leaves_the_invitation_open_and_the_role_is_not_the_guests_choice(client, admin):
    path = invitation_path(invite(admin, role="curator", language="en"))
    for bad in ({"username": admin.username.upper()}, {"password": "kurz"}, {"name": "x" * 151}):
        page = html(client.post(path, {"username": "neu", "password": PASSWORD} | bad))
        assert page.select_one("[aria-invalid]")["name"] == next(iter(bad))
    client.post(path, {"username": "neu", "password": PASSWORD, "role": "admin"})
    assert client.get("/api/me").json()["role"] == "curator"
    assert html(client.get("/profil/")).html["lang"] == "en"


@pytest.mark.django_db(transaction=True)
def test_one_invitation_lets_in_one_person_even_in_a_race(admin):
    token = invitation_path(invite(admin)).split("/")[2]

    def accept(name):
        return lambda: outcome(lambda: accept_invitation(token=token, username=name, password=PASSWORD))

    assert sorted(at_once(accept("a"), accept("b"))) == ["LINK_NOT_FOUND", "done"]


def test_an_invitation_is_mailed_and_survives_a_failing_mail_server(
    as_admin, with_mail, mailoutbox, monkeypatch
):
    form = {"role": "reader", "language": "de", "days": 7, "email": "erika@example.org"}
    as_admin.post("/zugaenge/einladen/", form, follow=True)
    assert mailoutbox[0].to == ["erika@example.org"]
    assert Client().get(path_in(mailoutbox[0].body)).status_code == 200

    def refuse(*args):
        raise ConnectionRefusedError

    monkeypatch.setattr("familienarchiv.account.mail.send_mail", refuse)
    page = html(as_admin.post("/zugaenge/einladen/", form, follow=True))
    assert "selbst weiter" in text_of(page.select_one(".notice"))
    assert Client().get(path_in(page.select_one("#link").text)).status_code == 200


def test_a_reset_link_works_once_and_ends_other_sessions(client, as_admin, reader, as_reader):
    path = path_in(html(as_admin.post(f"/zugaenge/{reader.pk}/passwort/")).select_one("#link").text)
    assert html(client.post(path, {"new_password": "12345678"})).select(".field-error")
    assert client.post(path, NEW).status_code == 302
    assert client.get("/api/me").json()["name"] == reader.name
    assert as_reader.get("/api/me").status_code == 401
    assert Client().get(path).status_code == 404
    assert path.split("/")[2] not in str(list(Change.objects.values()))


def test_the_command_prints_a_reset_link_that_expires(client, admin, settings):
    out = io.StringIO()
    call_command("reset_link", admin.username.upper(), stdout=out)
    assert client.get(path_in(out.getvalue())).status_code == 200
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert client.get(path_in(out.getvalue())).status_code == 404
    with pytest.raises(CommandError, match=admin.username):
        call_command("reset_link", "niemand")


def test_a_forgotten_password_sends_one_mail_and_tells_strangers_nothing(reader, with_mail, mailoutbox):
    answers = {
        text_of(html(Client().post("/passwort-vergessen/", {"name_or_email": name}, follow=True)).main)
        for name in ("niemand", reader.email.upper(), reader.username)
    }
    assert (len(answers), run_jobs(), mailoutbox[0].to) == (1, 1, [reader.email])
    assert Client().post(path_in(mailoutbox[0].body), NEW).status_code == 302


def test_without_mail_the_forgotten_password_page_says_whom_to_ask(client, reader):
    page = html(client.post("/passwort-vergessen/", {"name_or_email": reader.username}))
    assert (page.select("main form"), run_jobs()) == ([], 0)
    assert "reset_link" in text_of(page)


def test_changing_the_password_needs_the_old_one_and_keeps_only_this_session(reader, as_reader):
    elsewhere = logged_in(reader)
    assert "stimmt nicht" in as_reader.post("/profil/passwort/", NEW | {"old_password": "falsch"}).text
    as_reader.post("/profil/passwort/", NEW | {"old_password": PASSWORD})
    assert [each.get("/api/me").status_code for each in (as_reader, elsewhere)] == [200, 401]


def test_the_profile_sets_person_and_language_but_no_role(reader, as_reader):
    person = make_person()
    as_reader.post("/profil/", {"name": "Lena", "person_id": person.pk, "language": "en", "role": "admin"})
    me = as_reader.get("/api/me").json()
    assert (me["name"], me["role"], me["personId"]) == ("Lena", "reader", str(person.pk))
    assert html(as_reader.post("/abmelden/", follow=True)).html["lang"] == "en"
    assert html(Client().get("/anmelden/")).html["lang"] == "de"
    assert reader.email not in str(list(Change.objects.values()))
    with raises_code("PERSON_NOT_FOUND"):
        set_own_person(user=reader, person_id=reader.pk)


def test_deactivating_ends_sessions_logins_and_reset_links(as_admin, reader, as_reader):
    path = path_in(html(as_admin.post(f"/zugaenge/{reader.pk}/passwort/")).select_one("#link").text)
    as_admin.post(
        f"/zugaenge/{reader.pk}/", {"username": reader.username, "role": "reader", "language": "de"}
    )
    assert as_reader.get("/api/me").status_code == 401
    assert Client().post("/anmelden/", {"username": reader.username, "password": PASSWORD}).status_code == 200
    assert Client().get(path).status_code == 404


@pytest.mark.parametrize("removal", [{"role": "curator"}, {"is_active": False}])
def test_the_last_admin_stays_and_a_former_one_loses_their_open_invitations(admin, removal):
    invite(admin, role="admin")
    other = UserFactory(role="admin", is_active=False)
    with raises_code("LAST_ADMIN"):
        change(admin, **removal)
    assert User.objects.get(pk=admin.pk).is_admin
    change(other, is_active=True)
    assert not change(admin, **removal).is_admin
    assert not Invitation.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_of_two_admins_who_step_down_at_once_one_stays():
    def step_down(user):
        return lambda: outcome(lambda: change(user, role="reader"))

    assert sorted(at_once(*map(step_down, UserFactory.create_batch(2, role="admin")))) == [
        "LAST_ADMIN",
        "done",
    ]


@pytest.mark.parametrize("dismissal", [{"is_active": False}, {"role": "curator"}])
def test_links_end_with_their_issuers_office_for_good(client, admin, reader, dismissal):
    colleague = UserFactory(role="admin")
    reset, kept = (issue_reset_path(actor=issuer, user=reader) for issuer in (admin, colleague))
    invitation = invitation_path(invite(admin))
    change(admin, name="Anders")
    assert [client.get(path).status_code for path in (reset, invitation)] == [200, 200]

    change(admin, **dismissal)
    at_the_same_moment = invitation_path(invite(admin))
    without_issuer = reset.replace(f".{admin.pk.hex}", "")
    other_issuer = reset.replace(admin.pk.hex, colleague.pk.hex)
    for path in (reset, invitation, at_the_same_moment, without_issuer, other_issuer):
        assert client.post(path, NEW).status_code == 404

    reinstated = change(admin)
    assert [client.get(path).status_code for path in (reset, invitation)] == [404, 404]
    assert client.get(issue_reset_path(actor=reinstated, user=reader)).status_code == 200
    assert client.post(kept, NEW).status_code == 302
