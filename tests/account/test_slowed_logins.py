import dataclasses
import datetime

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client

from familienarchiv.account.services.passwords import issue_reset_path
from familienarchiv.account.throttle import client_address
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
