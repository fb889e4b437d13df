import dataclasses
import datetime

import pytest
from axes.models import AccessAttempt, AccessFailureLog
from django.contrib.sessions.models import Session
from django.db.models import F
from django.test import Client
from procrastinate.contrib.django import app

from familienarchiv.account.models import User
from familienarchiv.account.services.passwords import issue_reset_path
from familienarchiv.account.tasks import clear_expired
from familienarchiv.account.throttle import client_address, name_key
from tests.factories import PASSWORD
from tests.support import html

pytestmark = pytest.mark.django_db


def behind(settings, proxies):
    settings.CONFIG = dataclasses.replace(settings.CONFIG, proxy_count=proxies)


def log_in(name, password=PASSWORD, forwarded="203.0.113.1", **more):
    data = {"username": name, "password": password, **more}
    return Client().post("/anmelden/", data, headers={"X-Forwarded-For": forwarded})


def test_behind_a_proxy_only_that_name_from_that_address_waits(settings, reader, curator):
    behind(settings, 1)
    spellings = [reader.username, reader.username.upper(), f" {reader.username}", *[reader.username] * 2]
    tries = [log_in(name, "falsch", f"192.0.2.{n}, 203.0.113.1") for n, name in enumerate(spellings)]
    assert [response.status_code for response in tries] == [200, 200, 200, 200, 429]
    waiting = log_in(reader.username, interrupted="getippt")
    assert (waiting.status_code, html(waiting).select_one("[name=interrupted]")["value"]) == (429, "getippt")
    assert log_in(curator.username).status_code == 302
    assert log_in(reader.username, forwarded="203.0.113.2").status_code == 302
    assert log_in(reader.username).status_code == 429
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - datetime.timedelta(minutes=11))
    assert log_in(reader.username).status_code == 302


def test_a_reset_link_ends_the_wait_and_attempts_keep_nothing_typed(client, reader):
    for _ in range(5):
        log_in(reader.username, "mein Geheimnis", interrupted="Liebe Mutter")
    stored = str(list(AccessAttempt.objects.values()))
    assert not [word for word in (reader.username, "Geheimnis", "Mutter") if word in stored]
    client.post(issue_reset_path(actor=None, user=reader), {"new_password": "ganz andere Wörter"})
    assert log_in(reader.username, "ganz andere Wörter").status_code == 302


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "203.0.113.1", "127.0.0.1"),
        (1, "192.0.2.9, 203.0.113.1:4711", "203.0.113.1"),
        (2, "192.0.2.9, 203.0.113.1, 198.51.100.1", "203.0.113.1"),
        (2, "203.0.113.1", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
        (1, "[2001:db8::7]:443", "2001:db8::"),
        (1, "::ffff:203.0.113.1", "203.0.113.1"),
    ],
)
def test_only_our_own_proxies_are_believed(settings, rf, proxies, forwarded, address):
    behind(settings, proxies)
    assert client_address(rf.get("/", headers={"X-Forwarded-For": forwarded})) == address


def known_browser(user):
    browser = Client(headers={"X-Forwarded-For": "203.0.113.1"})
    browser.post("/anmelden/", {"username": user.username, "password": PASSWORD})
    browser.post("/abmelden/")
    return browser


def log_in_from(browser, user, password=PASSWORD):
    return browser.post("/anmelden/", {"username": user.username, "password": password}).status_code


def an_hour_passes():
    for model in (AccessAttempt, AccessFailureLog):
        model.objects.update(attempt_time=F("attempt_time") - datetime.timedelta(minutes=61))


def test_an_address_that_tries_many_names_waits_but_a_known_browser_there_does_not(settings, reader, curator):
    behind(settings, 1)
    browser = known_browser(reader)
    assert [log_in(f"name{n}", "falsch").status_code for n in range(20)] == [200] * 19 + [429]
    assert log_in(reader.username).status_code == 429
    assert log_in(reader.username, forwarded="203.0.113.2").status_code == 302
    assert log_in_from(browser, curator) == 429
    assert log_in_from(browser, reader) == 302
    an_hour_passes()
    assert log_in(curator.username).status_code == 302


@pytest.mark.parametrize("exists", [True, False])
def test_a_name_that_many_addresses_guess_at_gives_each_one_try(settings, reader, exists):
    behind(settings, 1)
    name = reader.username if exists else "niemand"
    assert [log_in(name, "falsch", f"192.0.2.{n}").status_code for n in range(12)] == [200] * 9 + [429] * 3
    assert log_in(name, forwarded="192.0.2.1").status_code == 429
    log_in(name, "falsch", "2001:db8:1:1::1")
    assert log_in(name, forwarded="2001:db8:1:2::1").status_code == 429
    assert log_in(reader.username, forwarded="192.0.2.200").status_code == 302


def test_a_stranger_at_the_same_address_does_not_lock_out_a_known_browser(settings, reader):
    behind(settings, 1)
    browser = known_browser(reader)
    assert [log_in(reader.username, "falsch").status_code for _ in range(6)][-1] == 429
    assert log_in_from(browser, reader) == 302
    assert log_in(reader.username).status_code == 429
    assert [log_in_from(browser, reader, "falsch") for _ in range(5)] == [200, 200, 200, 200, 429]
    browser.post(
        issue_reset_path(actor=None, user=User.objects.get()), {"new_password": "ganz andere Wörter"}
    )
    assert log_in_from(browser, reader, "ganz andere Wörter") == 302


def test_expired_sessions_and_old_failures_are_cleared(reader, as_reader, as_curator):
    Session.objects.filter(pk=as_curator.session.session_key).update(expire_date="2000-01-01T00:00Z")
    log_in("alt", "falsch")
    an_hour_passes()
    log_in("neu", "falsch")
    (periodic,) = [one for one in app.periodic_registry.periodic_tasks.values() if one.task is clear_expired]
    periodic.task(timestamp=0)
    assert [session.pk for session in Session.objects.all()] == [as_reader.session.session_key]
    assert [failure.username for failure in AccessFailureLog.objects.all()] == [name_key("neu")]
