"""Small tools that tests of every app use."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partialmethod
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from django.db import IntegrityError, connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from familienarchiv.base.errors import DomainError

SHARED = Path(__file__).resolve().parents[2] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public sample files are not in ../shared")


class JsonClient(Client):
    post = partialmethod(Client.post, content_type="application/json")
    put = partialmethod(Client.put, content_type="application/json")
    patch = partialmethod(Client.patch, content_type="application/json")


def logged_in(user, client_class=Client):
    client = client_class()
    client.force_login(user)
    return client


def html(response):
    return BeautifulSoup(response.content, "html.parser")


def text_of(element):
    return " ".join(element.get_text().split())


def form_data(form):
    """What a browser would send for this parsed form."""
    data = {}
    for field in form.select("textarea, select, input[name]:not([type=submit], template *)"):
        values = data.setdefault(field["name"], [])
        if field.name == "textarea":
            values.append(field.text.removeprefix("\n").replace("\r\n", "\n").replace("\n", "\r\n"))
        elif field.name == "select":
            values += [option["value"] for option in field.select("[selected]")]
        elif field["type"] not in ("checkbox", "radio"):
            values.append(field.get("value", ""))
        elif field.has_attr("checked"):
            values.append(field.get("value", "on"))
    return data


def error_of(response):
    return response.status_code, response.json()["code"]


@contextmanager
def raises_code(code):
    with pytest.raises(DomainError) as caught:
        yield caught
    assert caught.value.code == code, caught.value.message


@contextmanager
def refused_by(constraint):
    with pytest.raises(IntegrityError, match=f'"{constraint}"'), transaction.atomic():
        yield


def count_queries(action):
    with CaptureQueriesContext(connection) as queries:
        action()
    return len(queries)


def at_once(*actions):
    """Runs the actions together, each on its own connection. Needs `transactional_db`."""
    start = threading.Barrier(len(actions))

    def run(action):
        try:
            connection.ensure_connection()
            start.wait()
            return action()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))
