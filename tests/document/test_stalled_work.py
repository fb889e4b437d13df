"""No page stays "in preparation" and no recognition "running" for ever."""

import signal
import subprocess

import pytest
from django.db import connection
from procrastinate.contrib.django import app
from procrastinate.contrib.django.models import ProcrastinateJob

from document import tasks
from document.models import Recognition
from document.scanning import isolated
from document.services.recognition import start_recognition
from document.services.scans import add_scan
from tests.document.scan_files import grey_frame, marked, pdf, tiff, upload
from tests.factories import make_document
from tests.jobs import run_jobs
from tests.support import html, raises_code, text_of

pytestmark = pytest.mark.django_db


def scan_of(pages):
    content = tiff(*[grey_frame(marked())] * pages)
    return add_scan(actor=None, document_id=make_document().pk, file=upload("lang.tif", content))


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def start_jobs():
    sql("UPDATE procrastinate_jobs SET status = 'doing' WHERE status = 'todo'")


def give_up():
    start_jobs()
    sql("UPDATE procrastinate_jobs SET status = 'failed' WHERE status = 'doing'")


def look():
    """Gives the number of jobs that wait afterwards."""
    tasks.resume_stalled_work(timestamp=0)
    return ProcrastinateJob.objects.filter(status="todo").count()


def test_the_worker_looks_for_stalled_work_by_itself():
    assert tasks.resume_stalled_work in [each.task for each in app.periodic_registry.periodic_tasks.values()]


def test_a_long_file_goes_on_in_new_jobs_and_lets_a_short_one_pass(monkeypatch):
    monkeypatch.setattr(tasks, "_PAGES_A_JOB", 2)
    scan_of(3), scan_of(1)
    prepare, order = isolated.prepare_page, []
    monkeypatch.setattr(isolated, "prepare_page", lambda *given: order.append(given[2]) or prepare(*given))
    assert run_jobs() == 3
    assert order == [0, 1, 0, 2]


def test_a_restart_that_ends_the_decoder_is_not_blamed_on_the_file(monkeypatch):
    scan = scan_of(1)

    def ended(command, **options):
        raise subprocess.CalledProcessError(-signal.SIGTERM, command)

    with monkeypatch.context() as patch:
        patch.setattr(subprocess, "run", ended)
        with raises_code("SCAN_INTERRUPTED"):
            run_jobs()
    assert scan.pages.get().fault == ""

    assert look() == 1  # Its job is gone.
    run_jobs()
    assert scan.pages.get().width == 80
    assert look() == 0


def test_previews_that_are_given_up_get_one_more_round_and_then_say_so(as_curator):
    scan = scan_of(2)
    scan.pages.filter(index_in_scan=0).update(width=7, height=7)
    assert look() == 1
    start_jobs()
    assert look() == 0
    give_up()
    assert look() == 1
    give_up()
    assert look() == 0

    url = f"/dokumente/{scan.document_id}/seiten/"
    said = text_of(html(as_curator.get(url)))
    assert ("unterbrochen" in said, "Wird vorbereitet" in said) == (True, False)
    as_curator.post(f"{url}{scan.pages.last().pk}/", {"action": "retry"})
    assert look() == 1
    run_jobs()
    assert list(scan.pages.values_list("width", "fault")) == [(7, ""), (80, "")]


def test_a_recognition_is_queued_again_or_names_the_pages_that_failed(curator, as_curator):
    document = make_document()
    add_scan(actor=None, document_id=document.pk, file=upload("a.pdf", pdf("Liebe Mutter", pages=3)))
    document.pages.update(width=7, height=7)
    start_recognition(actor=curator, document_id=document.pk)
    Recognition.objects.update(pages_done=1)
    sql("DELETE FROM procrastinate_jobs")

    for _ in range(2):
        assert look() == 1
        give_up()
    assert look() == 0

    said = text_of(html(as_curator.get(f"/dokumente/{document.pk}/texterkennung/")))
    assert "ließen sich nicht lesen: 2, 3. Die Erkennung ist fehlgeschlagen" in said
