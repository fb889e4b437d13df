from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect
from procrastinate.contrib.django.models import ProcrastinateJob

from familienarchiv.site.backup.read import verified_backup
from tests.browser import PHONE, assert_accessible
from tests.jobs import run_jobs
from tests.site.backup.tools import make_scan, run, set_free_space, stored, tick, truncate
from tests.support import html, text_of

pytestmark = pytest.mark.django_db(transaction=True)


def make_download(client):
    client.post("/sicherung/", {"job": "download"})
    run_jobs()
    link = html(client.get("/sicherung/")).select_one("main a[download]")
    return link and link["href"]


def test_only_an_admin_downloads_it_and_it_comes_with_its_length(as_admin, as_curator, tmp_path):
    address = make_download(as_admin)

    # Scripts fetch the address without a name, and get a fresh backup.
    for each in (address, "/sicherung/herunterladen/"):
        response = as_admin.get(each)
        content = response.getvalue()
        assert response["Content-Disposition"].startswith('attachment; filename="familienarchiv-')
        assert int(response["Content-Length"]) == len(content)
        (tmp_path / "download.zip").write_bytes(content)
        with verified_backup(tmp_path / "download.zip") as found:
            assert found.manifest.tables["account_user"].rows == 2
        assert [as_curator.get(path).status_code for path in ("/sicherung/", each)] == [403, 403]


def test_a_download_that_was_cut_off_resumes_in_the_same_file_or_not_at_all(as_admin):
    address = make_download(as_admin)
    whole = as_admin.get(address).getvalue()
    assert as_admin.get(address, headers={"Range": "bytes=100-"}).getvalue() == whole[100:]

    make_download(as_admin)

    assert as_admin.get(address).status_code == 404


def test_a_double_click_starts_one_job(as_admin):
    for _click in range(2):
        as_admin.post("/sicherung/", {"job": "download"})
    assert ProcrastinateJob.objects.count() == 1
    assert as_admin.post("/sicherung/", {"job": "anything"}).status_code == 400


def test_only_the_last_file_is_kept_and_not_for_long(as_admin, settings, monkeypatch):
    make_download(as_admin)
    address = make_download(as_admin)
    assert len(list(settings.CONFIG.backup_dir.glob("*/download/*"))) == 1

    later = timezone.now() + timedelta(days=3)
    monkeypatch.setattr(timezone, "now", lambda: later)
    tick()

    assert not list(settings.CONFIG.backup_dir.glob("*/download/*"))
    assert as_admin.get(address).status_code == 404


def test_a_full_disk_is_named_and_nothing_is_offered(as_admin, settings, monkeypatch):
    set_free_space(monkeypatch, 0)

    assert not make_download(as_admin)

    assert "ist voll" in text_of(html(as_admin.get("/sicherung/")).select_one("#download-failure"))
    assert not list(settings.CONFIG.backup_dir.glob("*/download/*"))


def test_the_page_follows_the_job_and_then_offers_the_file(open_page, admin):
    scan = make_scan("red")
    tick()
    truncate(stored(scan.file))
    run("backup", "--nightly")
    page = open_page(admin, PHONE)
    page.goto("/")
    assert_accessible(page)
    page.get_by_role("link", name="Sicherungen ansehen").first.click()

    page.get_by_role("button", name="Datei zum Herunterladen erstellen").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    assert_accessible(page)
    run_jobs()

    with page.expect_download() as download:
        page.get_by_role("link", name="Sicherung herunterladen").click()
    assert "ist unversehrt" in run("verify", download.value.path())
