import uuid

import pytest
from hypothesis import given
from hypothesis import strategies as st

from document.models import Document, TranscriptionVersion
from document.queries.documents import get_document
from document.queries.transcription import current_transcription, transcription_versions
from document.services.transcription import save_blocks, save_transcription
from document.transcript.blocks import Block, Region, joined, realigned
from familienarchiv.account.models import Change
from familienarchiv.base.errors import DomainError
from tests.factories import make_document
from tests.support import at_once, html, raises_code, refused_by, text_of

TOP, BOTTOM = (Region(uuid.uuid4(), 0.1, top, 0.9, top + 0.25) for top in (0.25, 0.5))
LETTER = [Block("Liebe Mutter, wie geht es", TOP), Block("Es grüßt dich dein Karl", BOTTOM)]


def type_text(actor, document, text):
    version = current_transcription(get_document(document.pk)).version
    return save_blocks(actor=actor, document_id=document.pk, blocks=[Block(text)], base_version=version)


def texts(document):
    return [version.text for version in transcription_versions(document)]


@given(st.lists(st.sampled_from(["\n", "\n\n", " ", "Karl", *(block.text for block in LETTER)])).map("".join))
def test_realigning_keeps_the_text_exactly(text):
    assert joined(realigned(LETTER, text)) == text


def test_regions_follow_their_paragraphs_when_the_text_is_set_whole(curator):
    document = make_document()
    save_blocks(actor=curator, document_id=document.pk, blocks=LETTER, base_version=0)
    text = "Wien, im Mai\n\nLiebste Mutter, wie geht es\n\nEs grüßt dich dein Karl"
    saved = save_transcription(actor=None, document_id=document.pk, text=text)
    assert [block.region for block in saved.blocks] == [None, TOP, BOTTOM]
    assert get_document(document.pk).transcription == text


def test_one_sitting_is_one_version_until_a_passage_is_deleted_or_another_person_writes(curator, admin):
    document, long = make_document(transcription="Aus dem Katalog"), "Aus dem Katalog " + "und so weiter " * 5
    for text in ("Aus dem Katalog u", "Aus dem Katalog und", long):
        type_text(curator, document, text)
    [line] = Change.objects.all()
    assert (line.before["transcription"], line.after["transcription"]) == ("Aus dem Katalog", long)

    type_text(curator, document, "Aus")
    type_text(admin, document, "Aus!")
    assert texts(document) == ["Aus!", "Aus", long, "Aus dem Katalog"]
    assert Change.objects.count() == 3
    with refused_by("unique_transcription_version"):
        TranscriptionVersion.objects.update(number=1)


def test_a_stale_save_is_refused_but_a_repeated_one_is_not(curator):
    document = make_document()

    def save(text, base_version):
        return save_transcription(
            actor=curator, document_id=document.pk, text=text, base_version=base_version
        )

    assert save("eins", 0).version == save("eins", 0).version == 1
    with raises_code("TRANSCRIPTION_CONFLICT"):
        save("zwei", 0)
    Document.objects.update(transcription="am Dienst vorbei")
    with raises_code("TRANSCRIPTION_CONFLICT"):
        save("zwei", 1)
    with raises_code("VALIDATION_ERROR"):
        save("nul\0", 2)
    assert save("zwei", 2).version == 3
    assert texts(document) == ["zwei", "am Dienst vorbei", "eins"]


@pytest.mark.django_db(transaction=True)
def test_of_two_simultaneous_saves_one_wins():
    document = make_document()

    def save(text):
        try:
            return save_transcription(actor=None, document_id=document.pk, text=text, base_version=0).text
        except DomainError as error:
            return error.code

    outcomes = at_once(lambda: save("A"), lambda: save("B"))
    assert sorted(outcomes) == [get_document(document.pk).transcription, "TRANSCRIPTION_CONFLICT"]


def test_without_scripts_a_conflict_shows_both_texts_and_a_second_save_keeps_both(as_curator, admin):
    document = make_document()
    url = f"/dokumente/{document.pk}/abschrift/"
    type_text(admin, document, "Antons <i>Text</i>")
    mine = {"text": ["Mein </textarea>\r\nText", "Ende"], "region": [str(TOP), "kein Ort"]}

    page = html(as_curator.post(url, {**mine, "version": 0}))
    assert "Anton Admin hat inzwischen" in text_of(page.select_one("form > [role=alert]"))
    assert text_of(page.select_one("form > [role=alert] .card")) == "Antons <i>Text</i>"
    assert page.select_one(".passages textarea").text == "Mein </textarea>\nText"

    as_curator.post(url, {**mine, "version": page.select_one("[name=version]")["value"]})
    newest, older = transcription_versions(document)
    assert newest.blocks == [Block("Mein </textarea>\nText", TOP), Block("Ende")]
    assert older.text == "Antons <i>Text</i>"


def test_an_earlier_version_comes_back_with_its_regions(as_curator, curator, admin):
    document = make_document()
    url = f"/dokumente/{document.pk}/abschrift/fassungen/"
    save_blocks(actor=curator, document_id=document.pk, blocks=LETTER, base_version=0)
    type_text(admin, document, "Versehen")
    assert [button["value"] for button in html(as_curator.get(url)).select("[name=number]")] == ["1"]

    assert as_curator.post(url, {"number": 1, "version": 1}).status_code == 409
    assert as_curator.post(url, {"number": 9, "version": 2}).status_code == 404
    as_curator.post(url, {"number": 1, "version": 2})
    assert current_transcription(get_document(document.pk)).blocks == LETTER
    assert texts(document) == [joined(LETTER), "Versehen", joined(LETTER)]
