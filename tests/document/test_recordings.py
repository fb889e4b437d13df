"""Recordings are kept byte for byte, and played."""

import io

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from document.models import Document
from document.queries.recordings import recordings_of
from document.scanning.recordings import recording_type
from document.services.recordings import add_recording
from document.services.regrouping import join_documents, split_document
from familienarchiv.account.models import Change
from familienarchiv.site.backup.originals import faults_in_originals
from familienarchiv.site.chronik.restore import restore_record
from geschichte.services.geschichten import GeschichteValues, create_geschichte
from geschichte.services.items import ItemValues, append_item
from tests.browser import PHONE, assert_accessible
from tests.document.regrouped import take_back
from tests.document.scan_files import add_pages, marked, saved, upload
from tests.document.sounds import mp4, wav
from tests.factories import make_document, make_person
from tests.support import error_of, html, raises_code, text_of

FRAME = b"\xff\xfb\x90\x64" + bytes(413)
LONG_TAG = b"ID3\x04\0\0\0\0\x40\0" + bytes(8192)


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (FRAME * 3, "audio/mpeg"),
        (LONG_TAG + FRAME, "audio/mpeg"),
        (wav().read(), "audio/wav"),
        (b"OggS" + bytes(24) + b"OpusHead", "audio/ogg"),
        (b"OggS" + bytes(24) + b"\x80theora", "video/ogg"),
        (mp4(b"M4A ", b"soun"), "audio/mp4"),
        (mp4(b"mp42", b"soun"), "audio/mp4"),
        (mp4(b"isom", b"soun", b"vide"), "video/mp4"),
        (mp4(b"heic", b"pict"), None),
        ("Liebe Mutter".encode("utf-16"), None),
        (saved(marked(), "JPEG"), None),
        (b"", None),
    ],
    ids=lambda value: value if isinstance(value, str) else "-",
)
def test_a_recording_is_told_by_its_bytes(content, kind):
    assert recording_type(io.BytesIO(content)) == kind


def test_one_that_breaks_off_is_refused():
    for content in (LONG_TAG[:500], mp4(b"isom", b"soun")[:3000]):
        with raises_code("SCAN_DAMAGED_RECORDING"):
            recording_type(io.BytesIO(content))


def names(document):
    return [recording.file_name for recording in recordings_of([document.pk])[document.pk]]


def test_an_upload_becomes_a_recording_that_is_served_in_ranges_and_can_be_mended(as_curator, as_reader):
    assert "MP3, M4A, WAV, Ogg oder MP4, bis 300 MB" in text_of(html(as_curator.get("/dokumente/hochladen/")))
    desk = html(as_curator.post("/dokumente/hochladen/", {"uploads": wav()}, follow=True))
    assert "Wer ist zu hören oder zu sehen?" in text_of(desk.select_one(".main-fields"))
    document, content = Document.objects.get(), wav().read()
    assert (document.kind, document.title) == ("RECORDING", "Oma erzählt")

    address = html(as_reader.get(document.get_absolute_url())).audio["src"]
    part = as_reader.get(address, headers={"Range": "bytes=100-199"})
    assert (part.status_code, part["Content-Type"], part.getvalue()) == (206, "audio/wav", content[100:200])

    with document.scans.get().file.open("wb") as stored:
        stored.write(b"kaputt")
    assert len(list(faults_in_originals())) == 1
    as_curator.post("/dokumente/hochladen/", {"uploads": wav()})
    assert as_reader.get(address).getvalue() == content


def test_recordings_stay_through_a_split_and_follow_a_join(curator):
    letter, tape = make_document(), make_document("Tonband", kind="RECORDING")
    add_pages(letter, marked(), marked(shade=200))
    add_recording(actor=curator, document_id=tape.pk, file=wav("band.wav"))
    join_documents(actor=curator, document_id=letter.pk, other_ids=[tape.pk])
    split_document(actor=curator, document_id=letter.pk, before_pages=[2])
    assert names(letter) == ["band.wav"]
    take_back(curator, "DOCUMENT_SPLIT")
    take_back(curator, "DOCUMENTS_JOINED")
    assert (names(letter), names(tape)) == ([], ["band.wav"])


def test_the_api_adds_and_removes_one_and_the_chronik_brings_it_back(as_curator, curator):
    document = make_document()
    address = f"/api/documents/{document.pk}/recordings"
    picture = upload("ton.mp3", saved(marked()))
    assert error_of(as_curator.post(address, {"file": picture})) == (400, "SCAN_UNSUPPORTED")
    added = as_curator.post(address, {"file": wav()}).json()
    assert as_curator.get(address).json() == {"items": [added], "count": 1}
    assert error_of(as_curator.post(address, {"file": wav()})) == (409, "SCAN_DUPLICATE_CONFLICT")
    assert (as_curator.delete(f"{address}/{added['id']}").status_code, names(document)) == (204, [])
    restore_record(actor=curator, change_id=Change.objects.get(action="DELETED").pk)
    assert as_curator.get(added["url"]).getvalue() == wav().read()


def test_it_plays_in_a_lesereise_and_while_typing_or_says_that_it_cannot(open_page, curator):
    tape = make_document("Tonband", kind="RECORDING")
    tape.shown_persons.add(make_person())
    add_recording(actor=curator, document_id=tape.pk, file=wav(seconds=60))
    add_recording(actor=curator, document_id=tape.pk, file=upload("film.mp4", mp4(b"isom", b"vide")))
    journey = create_geschichte(actor=curator, values=GeschichteValues(title="Stimmen", type="JOURNEY"))
    append_item(actor=curator, geschichte_id=journey.pk, values=ItemValues(document_id=tape.pk))
    page = open_page(curator, PHONE)

    for address in (reverse("geschichte:step", args=[journey.pk, 1]), f"/dokumente/{tape.pk}/abschrift/"):
        page.goto(address)
        expect(page.locator("[data-unplayable]:visible")).to_have_count(1)
        expect(page.locator("audio")).to_have_js_property("duration", 60)
        assert_accessible(page)
    page.locator("audio").evaluate("player => (player.currentTime = 50)")
    page.get_by_role("textbox").first.press("Escape")
    expect(page.locator("audio")).to_have_js_property("paused", False)
    page.keyboard.press("Escape")
    assert page.locator("audio").evaluate("player => player.paused && player.currentTime") >= 48
