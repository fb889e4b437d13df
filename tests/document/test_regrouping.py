"""Splitting, joining and moving pages, and taking that back."""

from dataclasses import replace

import pypdfium2
import pytest
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.utils import timezone

from document.models import Document, Page, Recognition, Scan
from document.queries.documents import get_document
from document.queries.transcription import current_transcription
from document.services.documents import DocumentValues, delete_document, update_document
from document.services.pages import move_page, remove_page
from document.services.regrouping import join_documents, move_page_to, split_document
from document.services.scans import add_scan
from document.services.transcription import save_blocks, save_transcription
from document.transcript.blocks import Block, Region, to_json
from familienarchiv.account.models import Change
from familienarchiv.base.dates import read_date
from familienarchiv.share.models import ShareLink
from familienarchiv.site.chronik.restore import restore_record
from familienarchiv.site.chronik.taking_back import is_reversible_whole, take_back_whole
from familienarchiv.site.erasing.service import erase
from geschichte.models import Geschichte
from tests.document.regrouped import restrict, take_back
from tests.document.scan_files import grey_frame, marked, pdf, saved, tiff, upload
from tests.factories import make_document, make_person
from tests.jobs import run_jobs
from tests.support import error_of, html, raises_code, text_of
from timeline.models import TimelineEvent

pytestmark = pytest.mark.django_db


def stack(curator, *texts, title="Stapel", **fields):
    """A page for each text, which is tied to it. It has no previews yet."""
    document = make_document(title, **fields)
    add_scan(actor=None, document_id=document.pk, file=upload(f"{title}.pdf", pdf(*texts, pages=len(texts))))
    pages = document.pages.all()
    blocks = [
        Block(text, Region(page.pk, 0.1, 0.1, 0.9, 0.5)) for text, page in zip(texts, pages, strict=True)
    ]
    save_blocks(actor=curator, document_id=document.pk, blocks=blocks, base_version=0)
    return get_document(document.pk)


def text(document):
    return get_document(document.pk).transcription.replace("\n\n", "|")


def archive():
    """All that taking back has to restore."""
    return {
        document.pk: (
            DocumentValues.of(document),
            current_transcription(document).blocks,
            list(document.pages.values_list("pk", "position", "scan__document", "scan__sha256")),
            document.scans.count(),
            set(document.events.all()) | set(document.geschichten.all()) | set(document.journey_items.all()),
        )
        for document in Document.objects.all()
    }


def split(curator, document, *before_pages, **options):
    return split_document(actor=curator, document_id=document.pk, before_pages=before_pages, **options)


def join(curator, document, *others):
    return join_documents(actor=curator, document_id=document.pk, other_ids=[other.pk for other in others])


def test_a_split_is_one_line_that_shares_out_pages_and_text_and_is_taken_back(curator, as_curator):
    document = stack(curator, "eins", "zwei", "leer", "drei", "vier", date="1914", senders=[make_person()])
    before, lines = archive(), Change.objects.filter(part_of=None).count()

    parts = split(curator, document, 3, 5, remove_pages=[3])

    assert [text(part) for part in parts] == ["eins|zwei|leer", "drei", "vier"]
    assert [list(part.pages.values_list("index_in_scan", "position")) for part in parts] == [
        [(0, 1), (1, 2)],
        [(3, 1)],
        [(4, 1)],
    ]
    assert all(page.scan.document_id == page.document_id for page in Page.objects.all())
    assert (parts[1].title, parts[1].date.known, parts[1].undescribed) == ("Stapel (2)", False, True)
    assert Change.objects.filter(part_of=None).count() == lines + 1
    assert "hat „Stapel“ in 3 Dokumente aufgeteilt" in text_of(html(as_curator.get("/chronik/")))

    line = Change.objects.get(action="DOCUMENT_SPLIT")
    assert as_curator.get(f"/chronik/{line.pk}/").status_code == 200
    assert as_curator.post(f"/chronik/{line.pk}/", follow=True).redirect_chain
    assert archive() == before


def test_what_was_done_to_a_part_since_is_not_lost_or_shown_by_taking_back(curator):
    document = stack(curator, "eins", "zwei")
    _, part = split(curator, document, 2)
    save_transcription(actor=curator, document_id=part.pk, text="zwei\n\nGeheimes")
    values = replace(DocumentValues.of(part), place="Metz", visibility="CURATORS")
    update_document(actor=curator, document_id=part.pk, values=values)

    said = take_back(curator, "DOCUMENT_SPLIT")

    assert (text(document), Document.objects.get().restricted) == ("eins|zwei|Geheimes", True)
    assert "nur für Bearbeitende" in said
    assert "steht in der Chronik" in said
    assert Change.objects.get(action="DELETED", subject_id=part.pk).before["place"] == "Metz"


def test_a_letter_opened_since_does_not_show_the_rest_of_its_restricted_stack(curator):
    first, _ = split(curator, stack(curator, "eins", "Geheimes", visibility="CURATORS"), 2)
    update_document(
        actor=curator, document_id=first.pk, values=replace(DocumentValues.of(first), visibility="FAMILY")
    )

    assert "nur für Bearbeitende" in take_back(curator, "DOCUMENT_SPLIT")
    assert (text(first), Document.objects.get().restricted) == ("eins|Geheimes", True)


@pytest.mark.parametrize("action", ["PAGE_MOVED", "DOCUMENTS_JOINED"])
@pytest.mark.parametrize("typed_since", [False, True])
def test_text_typed_in_a_restricted_document_does_not_come_back_into_view(action, typed_since, curator):
    secret, letter = stack(curator, "a", visibility="CURATORS"), stack(curator, "x", title="Brief")
    if action == "PAGE_MOVED":
        move_page_to(actor=curator, document_id=letter.pk, page_id=letter.pages.get().pk, target_id=secret.pk)
    else:
        join(curator, secret, letter)
    if typed_since:
        save_transcription(actor=curator, document_id=secret.pk, text="a\n\nx\n\nGeheimes")

    take_back(curator, action)
    assert ("Geheimes" in text(letter), get_document(letter.pk).restricted) == (typed_since, typed_since)


def test_a_part_is_not_named_after_the_persons_of_the_first_letter(curator):
    document = stack(curator, "a", "b", title="Kiste")
    values = DocumentValues(sender_ids=(make_person("Walter Voß").pk,))
    update_document(actor=curator, document_id=document.pk, values=values)
    assert [part.title for part in split(curator, document, 2)] == ["Brief von Walter Voß", "Kiste (2)"]


def test_moves_in_a_row_are_taken_back_as_the_one_line_that_they_are_shown_as(curator, as_curator):
    document = stack(curator, "a", "b", "c")
    before, last = archive(), document.pages.last()
    for position in (2, 1):
        move_page(actor=curator, document_id=document.pk, page_id=last.pk, position=position)
    line = Change.objects.filter(action="PAGES_REORDERED").latest("created_at")
    assert html(as_curator.get("/chronik/")).select(f'a[href^="/chronik/{line.pk}/"]')

    assert as_curator.post(f"/chronik/{line.pk}/", follow=True).redirect_chain
    assert archive() == before


def test_an_order_is_taken_back_around_newer_pages_but_not_over_a_newer_order(curator, admin):
    document = stack(curator, "a", "b", "c")
    a, b, c = document.pages.all()
    move_page(actor=curator, document_id=document.pk, page_id=a.pk, position=3)
    first = Change.objects.get(action="PAGES_REORDERED")
    new = add_scan(actor=None, document_id=document.pk, file=upload("d.png", saved(marked()))).pages.get()
    move_page(actor=admin, document_id=document.pk, page_id=c.pk, position=1)
    with raises_code("UNDO_CONFLICT"):
        take_back_whole(actor=curator, change=first)

    take_back(curator, "PAGES_REORDERED")
    take_back_whole(actor=curator, change=first)
    assert (list(document.pages.all()), text(document)) == ([a, new, b, c], "a|b|c")
    assert not is_reversible_whole(Change(action="PAGES_REORDERED"))


def test_parts_get_their_previews_and_readers_only_their_own_pages(curator, as_reader):
    document = make_document()
    add_scan(actor=None, document_id=document.pk, file=upload("a.tif", tiff(*[grey_frame(marked())] * 3)))
    first, second = split(curator, document, 2)
    run_jobs()
    restrict(curator, first)

    hidden, [page, _] = first.pages.get(), as_reader.get(f"/api/documents/{second.pk}/pages").json()["items"]
    assert as_reader.get(page["imageUrl"]).status_code == 200
    assert (
        len(pypdfium2.PdfDocument(as_reader.get(f"/dokumente/originale/{second.scans.get().pk}/").getvalue()))
        == 2
    )
    for url in (f"/dokumente/originale/{hidden.scan_id}/", f"/dokumente/seiten/{hidden.pk}/uncropped-0.jpg"):
        assert as_reader.get(url).status_code == 404
    assert as_reader.get(f"/api/documents/{first.pk}/pages").status_code == 404


def test_the_parts_of_a_restricted_document_are_restricted(curator):
    parts = split(curator, stack(curator, "a", "b", "c", visibility="CURATORS"), 2, 3)
    assert [part.restricted for part in parts] == [True] * 3


def test_erasing_a_part_leaves_the_others_their_original(curator, admin, django_capture_on_commit_callbacks):
    first, second = split(curator, stack(curator, "eins", "zwei"), 2)
    name = second.scans.get().file.name
    for part, is_kept in ((first, True), (second, False)):
        delete_document(actor=curator, document_id=part.pk)
        with django_capture_on_commit_callbacks(execute=True):
            erase(actor=admin, record_id=part.pk)
        assert default_storage.exists(name) == is_kept


def test_a_join_keeps_what_was_typed_and_every_link_and_is_taken_back(curator):
    anna = make_person()
    front = stack(curator, "vorn", title="vorn", place="Metz", notes="Knick")
    back = stack(
        curator, "hinten", title="hinten", date="1914", place="Mainz", signature="K 2", senders=[anna]
    )
    Document.objects.filter(pk=back.pk).update(title="Karte von der Front")
    stamps = {"created_by": curator.pk, "updated_by": curator.pk}
    TimelineEvent.objects.create(title="Krieg", date=read_date("1914"), **stamps).documents.add(back)
    story = Geschichte.objects.create(
        title="Reise", type="JOURNEY", body=f"[Karte]({back.get_absolute_url()})"
    )
    story.documents.add(front, back)
    station = story.items.create(position=1, document=back, note="Sieh hier")
    ShareLink.objects.create(document=back, shared_by=curator, expires_at=timezone.now())
    before = archive()

    joined = join(curator, front, back)

    assert (Document.objects.get(), text(front), joined.pages.count()) == (front, "vorn|hinten", 2)
    facts = (joined.title, joined.date.label, joined.place, joined.signature, joined.senders.get())
    assert facts == ("Karte von der Front", "1914", "Metz", "K 2", anna)
    assert joined.notes == "Knick\n\nAngefügt wurde: Mainz"
    assert (joined.events.count(), joined.geschichten.get(), joined.journey_items.get()) == (
        1,
        story,
        station,
    )
    assert Geschichte.objects.get().body == f"[Karte]({front.get_absolute_url()})"
    assert not ShareLink.objects.exists()

    assert take_back(curator, "DOCUMENTS_JOINED") == ""
    assert archive() == before
    assert Geschichte.objects.get().body == story.body
    assert ShareLink.objects.get().document == back


def test_parts_that_are_joined_again_give_readers_the_original_again(curator, as_reader):
    first, second = split(curator, stack(curator, "eins", "zwei"), 2)
    before = archive()
    join(curator, second, first)
    assert as_reader.get(f"/dokumente/originale/{Scan.objects.get().pk}/").getvalue() == pdf(
        "eins", "zwei", pages=2
    )
    take_back(curator, "DOCUMENTS_JOINED")
    assert archive() == before


@pytest.mark.parametrize("typed_since", [False, True])
def test_joining_something_restricted_restricts_the_whole(typed_since, curator, as_curator):
    front = make_document("Vorn", transcription="Liebe Mutter, es geht uns gut")
    back = make_document("Hinten", transcription="Sag es bitte keinem weiter", visibility="CURATORS")
    page = as_curator.post(f"/dokumente/{front.pk}/anfuegen/", {"others": back.pk}, follow=True)
    assert "Weil ein Teil nur für Bearbeitende war" in text_of(html(page))
    assert get_document(front.pk).restricted
    if typed_since:
        new = "Liebe Mutter, es geht uns gut\n\nSag es bitte niemandem weiter"
        save_transcription(actor=curator, document_id=front.pk, text=new)

    take_back(curator, "DOCUMENTS_JOINED")
    assert text(front) == "Liebe Mutter, es geht uns gut"
    assert text(back) == f"Sag es bitte {'niemandem' if typed_since else 'keinem'} weiter"
    assert (get_document(front.pk).restricted, get_document(back.pk).restricted) == (typed_since, True)


def test_a_restricted_page_is_moved_into_view_only_with_consent(curator, as_curator):
    secret, letter = stack(curator, "a", "b", "c", visibility="CURATORS"), stack(curator, "x", title="Brief")
    before, url = archive(), f"/dokumente/{secret.pk}/seiten/{secret.pages.all()[1].pk}/verschieben/"

    assert "sähe sie die ganze Familie" in text_of(html(as_curator.post(url, {"target": letter.pk})))
    assert archive() == before
    as_curator.post(url, {"target": letter.pk, "may_reveal": "on"})
    assert (text(secret), text(letter)) == ("a|c", "x|b")
    take_back(curator, "PAGE_MOVED")
    assert archive() == before


def test_later_steps_are_taken_back_first(curator):
    document, other = stack(curator, "a", "b"), stack(curator, "x", title="Brief")
    before = archive()
    _, part = split(curator, document, 2)
    move_page_to(actor=curator, document_id=part.pk, page_id=part.pages.get().pk, target_id=other.pk)
    with raises_code("UNDO_CONFLICT"):
        take_back(curator, "DOCUMENT_SPLIT")
    take_back(curator, "PAGE_MOVED")
    take_back(curator, "DOCUMENT_SPLIT")
    assert archive() == before


def test_a_removed_page_comes_back_to_its_document_after_its_scan_has_moved(curator):
    document, other = stack(curator, "a", "b"), make_document()
    first, second = document.pages.all()
    remove_page(actor=curator, document_id=document.pk, page_id=first.pk)
    move_page_to(actor=curator, document_id=document.pk, page_id=second.pk, target_id=other.pk)
    restore_record(actor=curator, change_id=Change.objects.get(action="DELETED").pk)
    assert document.pages.get().scan.document == document


def test_text_follows_a_new_order_of_pages(curator):
    document = stack(curator, "a", "b", "c")
    move_page(actor=curator, document_id=document.pk, page_id=document.pages.last().pk, position=1)
    assert text(document) == "c|a|b"


def test_a_proposal_and_a_running_recognition_follow_their_pages(curator):
    proposed, running = stack(curator, "a", "b"), stack(curator, "x", "y", title="Läuft")
    blocks = to_json(current_transcription(proposed).blocks)
    Recognition.objects.create(document=proposed, state="PROPOSED", blocks=blocks)
    page_ids = [str(page.pk) for page in running.pages.all()]
    Recognition.objects.create(document=running, state="RUNNING", page_ids=page_ids, pages_done=1)

    assert [part.recognition.blocks for part in split(curator, proposed, 2)] == [blocks[:1], blocks[1:]]
    restarted = [part.recognition for part in split(curator, running, 2)]
    assert [(each.page_ids, each.pages_done) for each in restarted] == [([pk], 0) for pk in page_ids]


def test_the_api_adds_lists_splits_and_joins(api, as_curator, as_reader):
    url = f"/api/documents/{make_document().pk}"
    for shade in (250, 240):
        added = as_curator.post(f"{url}/pages", {"file": upload("a.png", saved(marked(shade=shade)))})
    assert (added.status_code, added.json()["items"][0]["imageUrl"]) == (201, None)
    assert error_of(as_curator.post(f"{url}/pages", {"file": upload("a", b"Text")})) == (
        400,
        "SCAN_UNSUPPORTED",
    )
    assert error_of(as_curator.post(f"{url}/pages", {})) == (400, "VALIDATION_ERROR")
    run_jobs()
    pages = as_reader.get(f"{url}/pages").json()
    assert [(page["width"], page["height"]) for page in pages["items"]] == [(80, 120)] * 2

    for wrong in ([], [0], [1], [3], ["2"], None):
        refused = api.post(f"{url}/split", {"beforePages": wrong})
        assert (error_of(refused), refused.json()["field"][:11]) == ((400, "VALIDATION_ERROR"), "beforePages")
    first, second = api.post(f"{url}/split", {"beforePages": [2, 2]}).json()["items"]
    assert url.endswith(first["id"])

    for wrong in ([], [first["id"]]):
        assert error_of(api.post(f"{url}/join", {"documentIds": wrong})) == (400, "VALIDATION_ERROR")
    assert api.post(f"{url}/join", {"documentIds": [second["id"]] * 2}).status_code == 200
    assert api.post(f"{url}/join", {"documentIds": [second["id"]]}).status_code == 404
    assert as_reader.get(f"{url}/pages").json() == pages


def test_importing_again_does_not_bring_back_a_page_that_was_split_off_or_removed(curator, tmp_path):
    document = make_document(signature="K1")
    (tmp_path / "box").mkdir()
    for number in (1, 2, 3):
        (tmp_path / f"box/K1_{number}.jpg").write_bytes(saved(marked(shade=200 + 10 * number), "JPEG"))
    call_command("import_scans", tmp_path / "box")
    split(curator, document, 2, remove_pages=[3])
    before = archive()
    call_command("import_scans", tmp_path / "box")
    assert archive() == before
