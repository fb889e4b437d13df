import io
import logging

import pytest
from django.db import connection
from django.test import Client

from familienarchiv.base.logs import DiscreetFormatter

SECRET = "Liebste Mutter"


@pytest.fixture
def log(monkeypatch):
    """What the handler from the settings writes."""
    [handler] = [each for each in logging.root.handlers if isinstance(each.formatter, DiscreetFormatter)]
    monkeypatch.setattr(handler, "stream", io.StringIO())
    return handler.stream


def test_a_crash_is_logged_with_route_and_cause_but_without_token_or_row(db, log, monkeypatch):
    def crash(token):
        with connection.cursor() as cursor:
            cursor.execute("SELECT %s::integer", [SECRET])

    monkeypatch.setattr("familienarchiv.account.views.links.open_invitation", crash)
    token = "geheimer-schluessel"
    response = Client(raise_request_exception=False).post(
        f"/einladung/{token}/?q=Suchwort", {"password": SECRET}
    )
    written = log.getvalue()
    assert response.status_code == 500
    assert "500 POST /einladung/<str:token>/" in written
    assert "InvalidTextRepresentation: 22P02" in written
    assert "in crash" in written
    assert not [word for word in (SECRET, token, "Suchwort") if word in written]


def test_the_web_servers_own_traceback_loses_its_message(caplog):
    logging.getLogger("_granian").error(f'Crash\nTraceback:\n  File "export.py", line 1\nKeyError: {SECRET}')
    assert caplog.messages == ['Crash\n  File "export.py", line 1']


def test_a_failed_job_does_not_quote_its_input(log):
    try:
        int(SECRET)
    except ValueError as error:
        logging.getLogger("procrastinate").exception("Job failed: %s", error)
    assert "Job failed: ValueError" in log.getvalue()
    assert SECRET not in log.getvalue()
