"""What is read of a request's body, and what of it reaches the disk."""

import errno
import io
from types import SimpleNamespace

import pytest
from django.core.files import uploadhandler
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.client import MULTIPART_CONTENT
from django.urls import resolve

from familienarchiv.base import disk_space
from person.models import Person
from tests.factories import PASSWORD
from tests.site.sample_archive import sample_addresses
from tests.support import error_of, html

pytestmark = pytest.mark.django_db

MB = 1024 * 1024
UPLOAD = "/dokumente/hochladen/"
DISK_FULL = "Die Festplatte des Archivs ist voll"


@pytest.fixture(autouse=True)
def scratch(settings, tmp_path):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = MB
    settings.FILE_UPLOAD_TEMP_DIR = tmp_path / "tmp"
    settings.FILE_UPLOAD_TEMP_DIR.mkdir()
    return settings.FILE_UPLOAD_TEMP_DIR


@pytest.fixture
def without_temporary_files(monkeypatch):
    monkeypatch.setattr(uploadhandler, "TemporaryUploadedFile", lambda *_: pytest.fail("written to disk"))


def scan(size):
    return SimpleUploadedFile("scan.jpg", bytes(size))


def announce(client, path, size):
    """Gives the status, and how much of the body was read."""
    body = io.BytesIO(bytes(1000))
    environ = {"CONTENT_LENGTH": str(size), "CONTENT_TYPE": MULTIPART_CONTENT, "wsgi.input": body}
    return client.request(REQUEST_METHOD="POST", PATH_INFO=path, **environ).status_code, body.tell()


def test_a_huge_body_is_refused_unread(as_reader, as_curator):
    stranger = Client(enforce_csrf_checks=True)
    assert announce(stranger, UPLOAD, 1024 * MB) == (413, 0)
    stranger.get("/anmelden/")
    for path in ("/anmelden/", "/gibt-es-nicht/", "/healthz", "/personen/neu/", "/api/persons"):
        for client in (stranger, as_reader, as_curator):
            assert announce(client, path, 1024 * MB) == (413, 0)
    assert announce(as_reader, UPLOAD, 1024 * MB) == (403, 0)


def test_smaller_files_of_those_who_may_not_upload_are_dropped(client, as_reader, without_temporary_files):
    assert client.post("/anmelden/", {"file": scan(MB // 2)}).status_code == 200
    assert client.post("/gibt-es-nicht/", {"file": scan(MB // 2)}).status_code == 404
    assert as_reader.post(UPLOAD, {"uploads": scan(MB // 2)}).status_code == 403


def test_an_upload_after_the_session_expired_keeps_what_was_typed(curator, without_temporary_files):
    browser = Client(enforce_csrf_checks=True)
    browser.get("/anmelden/")
    token = {"csrfmiddlewaretoken": browser.cookies["csrftoken"].value}
    login = browser.post(UPLOAD, {**token, "uploads": scan(3 * MB), "after_the_file": "Liebe Mutter"})
    assert login.status_code == 401
    carried = html(login).select_one("[name=interrupted]")["value"]
    credentials = {"username": curator.username, "password": PASSWORD}
    offer = browser.post("/anmelden/", {**token, **credentials, "interrupted": carried})
    assert html(offer).select_one("[name=after_the_file]")["value"] == "Liebe Mutter"
    assert "noch einmal auswählen" in offer.text


def test_every_form_with_a_file_may_be_large(settings, admin, as_admin):
    targets = set()
    for name, address in sample_addresses(admin).items():
        if name.startswith(("api:", "backup_download")) or (page := as_admin.get(address)).streaming:
            continue
        if b'type="file"' in page.content:
            forms = html(page).select("form:has([type=file])")
            targets |= {resolve(form.get("action", address).partition("?")[0]).view_name for form in forms}
    assert "document:upload" in targets
    assert targets <= settings.UPLOAD_VIEWS


def test_an_upload_that_would_fill_the_disk_is_not_begun(as_curator, monkeypatch, without_temporary_files):
    monkeypatch.setattr(disk_space.shutil, "disk_usage", lambda path: SimpleNamespace(free=65 * MB))
    refusal = as_curator.post(UPLOAD, {"uploads": scan(3 * MB)}, headers={"Accept": "application/json"})
    assert error_of(refusal) == (507, "DISK_FULL")


def test_a_disk_that_fills_during_an_upload_is_named_and_no_half_file_stays(as_curator, monkeypatch, scratch):
    def write(*arguments):
        assert list(scratch.iterdir())
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(uploadhandler.TemporaryFileUploadHandler, "receive_data_chunk", write)
    as_curator.raise_request_exception = False
    refusal = as_curator.post(UPLOAD, {"uploads": scan(3 * MB)})
    assert (refusal.status_code, DISK_FULL in refusal.text) == (507, True)
    assert not list(scratch.iterdir())


@pytest.mark.parametrize(("condition", "status"), [("disk_full", 507), ("io_error", 500)])
def test_a_database_without_room_is_named(api, monkeypatch, condition, status):
    def save(*arguments, **options):
        with connection.cursor() as cursor:
            cursor.execute(f"DO $$ BEGIN RAISE {condition}; END $$")

    monkeypatch.setattr(Person, "save", save)
    api.raise_request_exception = False
    refusal = api.post("/api/persons", {"firstName": "Anna"})
    assert (refusal.status_code, DISK_FULL in refusal.json()["message"]) == (status, status == 507)
