import re

import pytest
from procrastinate.contrib.django.models import ProcrastinateJob

from document.models import Recognition
from document.scanning import page_text
from document.scanning.limits import Fault, ScanError
from document.services import box
from document.services.recognition import start_recognition
from document.services.scans import add_scan
from document.services.transcription import save_transcription
from document.tasks import recognise_text
from tests.document.readings import text_in
from tests.document.scan_files import marked, saved, upload
from tests.factories import make_document
from tests.jobs import run_jobs
from tests.support import html, text_of

pytestmark = pytest.mark.django_db
URL = "/dokumente/lesen-lassen/"


def said(client, address=URL):
    return text_of(html(client.get(address)).main)


def test_every_scan_without_text_is_read_once_and_makes_one_line_in_the_chronik(as_curator, curator, machine):
    letters = [machine.scanned(title=f"Brief {number}") for number in range(4)]
    typed, photo = machine.scanned(), machine.scanned(kind="PHOTO")
    save_transcription(actor=curator, document_id=typed.pk, text="Von Hand")
    make_document("Ohne Scan")
    assert "Alle 4 Dokumente" in said(as_curator)

    as_curator.post(URL)
    as_curator.post(URL)
    assert "0 von 4 Dokumenten" in said(as_curator)
    save_transcription(actor=curator, document_id=letters[3].pk, text="Inzwischen getippt")
    machine.pages += [["Grüße vom Dampfer"], [""], ScanError(Fault.TOO_DEMANDING), ["Maschine"]]
    assert run_jobs() == 4

    texts = [text_in(document).text for document in (*letters, typed, photo)]
    assert texts == ["Grüße vom Dampfer", "", "", "Inzwischen getippt", "Von Hand", ""]
    page = said(as_curator)
    assert "Zuletzt gelesen: 2. Ohne lesbaren Text: 1. Fehlgeschlagen: 1." in page
    assert "Das eine Dokument" in page
    assert "niemand geprüft hat (1) Brief 0" in page
    assert "Brief 0" in said(as_curator, "/suche/?q=Dampfer")
    chronik = said(as_curator, "/chronik/")
    assert chronik.count("ohne Abschrift lesen lassen") == 1
    assert "Dampfer" not in chronik


def test_stopping_the_box_leaves_the_letter_that_somebody_asked_for(as_curator, curator, machine):
    machine.scanned()
    wanted = machine.scanned()
    start_recognition(actor=curator, document_id=wanted.pk)
    as_curator.post(URL)
    as_curator.post(URL, {"stop": ""})
    machine.pages += [["Liebe Mutter"]]
    run_jobs()
    assert list(Recognition.objects.values_list("document", "state")) == [(wanted.pk, "DONE")]


def test_the_letter_that_was_being_read_when_the_box_was_stopped_is_offered_again(
    curator, machine, monkeypatch
):
    def stopped_midway(*page):
        box.stop_recognising_all()
        return machine(*page)

    letter = machine.scanned()
    monkeypatch.setattr(page_text, "_read_picture", stopped_midway)
    machine.pages += [["Liebe Mutter"]]
    box.recognise_all(actor=curator)
    run_jobs()
    assert list(box.unread_documents()) == [letter]


def test_a_letter_in_the_box_can_be_put_first_and_a_diary_makes_way_for_it(as_curator, curator, machine):
    diary, letter = machine.scanned(6), machine.scanned()
    box.recognise_all(actor=curator)
    address = f"/dokumente/{letter.pk}/texterkennung/"
    assert "zuerst lesen" in said(as_curator, address)
    as_curator.post(address)
    machine.pages += [[f"Tag {number}"] for number in range(7)]
    recognise_text(recognition_id=Recognition.objects.get(document=diary).pk)

    assert len(machine.asked) == 5
    first = ProcrastinateJob.objects.filter(queue_name="recognition").order_by("-priority", "id").first()
    assert first.args == {"recognition_id": str(Recognition.objects.get(document=letter).pk)}
    run_jobs()
    assert text_in(diary).text.split("\n\n") == [f"Tag {number}" for number in range(6)]


def test_scans_that_are_not_ready_yet_are_named(as_curator, machine):
    add_scan(actor=None, document_id=make_document().pk, file=upload("a.png", saved(marked())))
    assert "noch vorbereitet werden: 1." in said(as_curator)
    run_jobs()
    assert "noch vorbereitet" not in said(as_curator)


def test_undated_drafts_are_listed_in_the_order_in_which_they_came(as_curator, machine):
    titles = [machine.letter(["Gruß"], title=f"Blatt {number}").title for number in range(6)]
    rows = html(as_curator.get("/dokumente/lesen-lassen/")).select_one(".rows").select("li")
    assert [re.search(r"Blatt \d", text_of(row))[0] for row in rows] == titles
