import pytest
from django.core.files.storage import default_storage

from document.handwriting import files
from document.handwriting.results import Learnt
from document.models import Document, Hand
from document.queries.hands import lessons_of
from document.scanning import learning
from document.scanning.limits import Fault, ScanError
from document.services import hands
from document.services.documents import delete_document
from document.services.regrouping import join_documents
from document.services.transcription import accept_transcription, save_transcription
from document.transcript import lines
from familienarchiv.account.models import Change
from familienarchiv.account.services.visibility import set_visibility
from familienarchiv.site.backup.scope import stored_files
from familienarchiv.site.chronik.restore import restore_record
from familienarchiv.site.erasing.service import erase
from person.services.merge import merge_persons
from person.services.persons import delete_person
from tests.document.readings import text_in
from tests.document.test_line_mode import send
from tests.document.test_recognition import needs_reader
from tests.factories import make_person
from tests.jobs import run_jobs
from tests.support import html, text_of

pytestmark = pytest.mark.django_db
LINES = [f"Zeile Nummer {number} des Briefs" for number in range(32)]


def url(person):
    return f"/personen/{person.pk}/handschrift/"


def checked_letter(machine, *senders):
    document = machine.letter(LINES, senders=senders)
    accept_transcription(actor=machine.actor, document_id=document.pk, base_version=text_in(document).version)
    return document


@pytest.fixture
def karl():
    return make_person("Karl Quandt")


@pytest.fixture
def learn(as_curator, monkeypatch, django_capture_on_commit_callbacks):
    def learn(person, outcome, meanwhile=lambda: None):
        def child(folder, seconds, progress):
            progress(0.5)
            meanwhile()
            if isinstance(outcome, Exception):
                raise outcome
            return outcome

        monkeypatch.setattr(learning, "learn", child)
        as_curator.post(url(person))
        with django_capture_on_commit_callbacks(execute=True):
            run_jobs()
        return text_of(html(as_curator.get(url(person))).main)

    return learn


def better(content=b"gelernt"):
    return Learnt(content, 16.04, 7.5, 22, 10)


def hand_files():
    return [name for name in stored_files() if name.startswith("hands/")]


def test_only_lines_that_somebody_checked_and_one_sender_wrote_are_learnt_from(as_curator, machine, karl):
    draft = machine.letter(["Liebe Mutler", "wir sind da", "bei Onkel Fritz"], senders=[karl])
    send(as_curator, draft, zeile_0="Liebe Mutter", zeile_2="bei Onkel [?]", geprueft_0="on", geprueft_2="on")
    checked_letter(machine, karl, make_person("Anna Quandt"))
    rewrapped = machine.letter(["Das Wetter ist", "schön und wir", "sind gesund"], senders=[karl])
    saved = save_transcription(
        actor=None, document_id=rewrapped.pk, text="Das Wetter ist schön und wir\nsind gesund"
    )
    accept_transcription(actor=machine.actor, document_id=rewrapped.pk, base_version=saved.version)

    assert [lesson.text for lesson in lessons_of(karl.pk)] == ["Liebe Mutter", "sind gesund"]
    assert "Bisher sind es 2." in text_of(html(as_curator.post(url(karl), follow=True)))


def test_a_hand_is_used_for_its_writer_only_while_it_reads_better(
    as_curator, machine, karl, learn, monkeypatch
):
    checked_letter(machine, karl)
    draft = machine.letter(["Liebe Mutler"], senders=[karl])
    assert "nicht besser und wird nicht verwendet" in learn(karl, Learnt(b"schlecht", 16, 17, 22, 10))
    assert "abgebrochen" in learn(karl, ScanError(Fault.DAMAGED))
    assert hand_files() == []

    learn(karl, better(b"zuerst"))
    assert "Vorher waren 16,0 von 100 Zeichen falsch, nachher 7,5" in learn(karl, better())
    assert len(hand_files()) == 1
    machine.pages += [["Liebe Mutter"]]
    as_curator.post(url(karl), {"read_again": ""})
    run_jobs()
    assert text_in(draft).text == "Liebe Mutter"
    machine.letter(["Gruß"], senders=[make_person("Anna Quandt")])
    monkeypatch.setattr(files, "fingerprint", lambda: "of a later release")
    machine.letter(["Gruß"], senders=[karl])

    assert [asked["hand"] for asked in machine.asked] == [None, None, b"gelernt", None, None]
    assert "noch einmal lernen" in text_of(html(as_curator.get(url(karl))))


def test_a_hand_follows_its_writer_through_merge_deletion_and_erasure(
    curator, machine, karl, learn, django_capture_on_commit_callbacks
):
    checked_letter(machine, karl)
    learn(karl, better())
    twin = make_person("Carl Quandt")
    merge_persons(actor=curator, person_id=twin.pk, other_id=karl.pk)
    delete_person(actor=curator, person_id=twin.pk)
    restore_record(actor=curator, change_id=Change.objects.latest("created_at").pk)
    assert Hand.objects.get(person=twin).file.read() == b"gelernt"

    delete_person(actor=curator, person_id=twin.pk)
    with django_capture_on_commit_callbacks(execute=True):
        erase(actor=curator, record_id=twin.pk)
    assert hand_files() == []


def test_erasing_a_letter_takes_what_was_learnt_from_it(
    curator, machine, karl, learn, django_capture_on_commit_callbacks
):
    letter = checked_letter(machine, karl)
    learn(karl, better())
    delete_document(actor=curator, document_id=letter.pk)
    assert default_storage.exists(Hand.objects.get().file.name)
    with django_capture_on_commit_callbacks(execute=True):
        erase(actor=curator, record_id=letter.pk)
    assert (Hand.objects.count(), hand_files()) == (0, [])


def test_erasing_a_letter_reaches_the_hand_of_a_deleted_writer(
    curator, machine, karl, learn, django_capture_on_commit_callbacks
):
    anna = make_person("Anna Quandt")
    letter, _other = checked_letter(machine, karl), checked_letter(machine, anna)
    for writer in (karl, anna):
        learn(writer, better(writer.first_name.encode()))
    karls_file = Hand.objects.get(person=karl).file.name
    for writer in (karl, anna):
        delete_person(actor=curator, person_id=writer.pk)
    delete_document(actor=curator, document_id=letter.pk)

    with django_capture_on_commit_callbacks(execute=True):
        erase(actor=curator, record_id=letter.pk)

    assert not default_storage.exists(karls_file)
    for deletion in Change.objects.filter(action="DELETED"):
        restore_record(actor=curator, change_id=deletion.pk)
    assert Hand.objects.get().file.read() == b"Anna"


def test_erasing_reaches_a_hand_through_a_join_and_while_it_is_being_learnt(curator, machine, karl, learn):
    def erase_letter(letter):
        delete_document(actor=curator, document_id=letter.pk)
        erase(actor=curator, record_id=letter.pk)

    letter, envelope = checked_letter(machine, karl), machine.scanned()
    learn(karl, better())
    join_documents(actor=curator, document_id=envelope.pk, other_ids=[letter.pk])
    erase_letter(envelope)
    assert not Hand.objects.exists()

    letter = checked_letter(machine, karl)
    assert "abgebrochen" in learn(karl, better(), meanwhile=lambda: erase_letter(letter))
    assert not Hand.objects.get().file


def test_an_attempt_that_failed_does_not_cost_the_other_hand_in_a_merge(curator, machine, karl, learn):
    twin = make_person("Carl Quandt")
    for person, outcome in ((karl, better()), (twin, ScanError(Fault.DAMAGED))):
        checked_letter(machine, person)
        learn(person, outcome)
    merge_persons(actor=curator, person_id=twin.pk, other_id=karl.pk)
    assert Hand.objects.get(person=twin).file.read() == b"gelernt"


def test_the_words_of_a_restricted_letter_reach_no_other_draft(as_curator, curator, machine, karl, learn):
    secret, other = checked_letter(machine, karl), checked_letter(machine, karl)
    learn(karl, better(b"aus beiden"))
    set_visibility(actor=curator, model=Document, ids=[secret.pk], visibility="CURATORS")
    assert {lesson.document_id for lesson in lessons_of(karl.pk)} == {other.pk}
    assert "darum nicht verwendet" in text_of(html(as_curator.get(url(karl))))
    machine.letter(["Gruß"], senders=[karl])
    learn(karl, better(b"aus einem"))
    machine.letter(["Gruß"], senders=[karl])
    assert [asked["hand"] for asked in machine.asked[2:]] == [None, b"aus einem"]


def test_a_diary_too_long_to_match_at_once_still_teaches(as_curator, machine, karl, monkeypatch):
    monkeypatch.setattr(lines, "_MOST_COMPARISONS", 10)
    diary = machine.letter(["Montag Regen", "", "Dienstag Sonne"], ["Mittwoch", "Donnerstag"], senders=[karl])
    send(as_curator, diary, geprueft_2="on")
    assert [lesson.text for lesson in lessons_of(karl.pk)] == ["Dienstag Sonne"]


@pytest.mark.slow
@needs_reader
def test_the_job_learns_in_a_process_of_its_own(as_curator, machine, karl, monkeypatch):
    monkeypatch.setattr(hands, "TUNING_SECONDS", 1)
    checked_letter(machine, karl)
    as_curator.post(url(karl))
    run_jobs()
    hand = Hand.objects.get()
    assert (hand.lines_learnt, hand.lines_held_out, hand.percent) == (22, 10, 100)
