"""Cropping a page by itself and by hand, and cutting a double page."""

import io

import pytest
from PIL import Image

from document.handwriting.results import ReadLine
from document.models import Page, PageLines, Recognition
from document.queries.documents import get_document
from document.queries.lines import lines_of
from document.queries.pages import open_page_image, pages_of
from document.queries.transcription import current_transcription
from document.scanning import isolated
from document.services import previews
from document.services.cropping import crop_page, cut_page
from document.services.layout_import import import_layout
from document.services.pages import remove_page, rotate_page
from document.services.recognition import start_recognition
from document.services.regrouping import split_document
from document.services.scans import add_scan
from document.services.transcription import save_blocks
from document.transcript.blocks import Block, Region
from document.transcript.lines import FoundLine
from tests.document.photos import letter, photo_of
from tests.document.regrouped import restrict, take_back
from tests.document.scan_files import add_pages, edges, page_xml, saved, upload
from tests.document.test_recognition import needs_tesseract
from tests.document.test_scans_in_browser import SAMPLE, character_error_rate
from tests.factories import make_document
from tests.jobs import run_jobs
from tests.support import form_data, html, needs_shared, raises_code, text_of

pytestmark = pytest.mark.django_db

RED, BLUE = (254, 0, 0), (0, 0, 254)
RIGHT_HALF = [0.5, 0, 1, 0, 1, 1, 0.5, 1]


def double_page():
    image = Image.new("RGB", (160, 100), RED)
    image.paste(BLUE, (80, 0, 160, 100))
    return image


def colours(file):
    """At the left and the right edge."""
    image = Image.open(io.BytesIO(file) if isinstance(file, bytes) else file)
    spots = [image.getpixel((x, image.height // 2)) for x in (8, image.width - 9)]
    return [RED if red > blue else BLUE for red, _, blue in spots]


def add_photo(document, photo):
    return add_scan(actor=None, document_id=document.pk, file=upload("IMG_1.jpg", saved(photo, "JPEG")))


def shown(document):
    return pages_of([document.pk])[document.pk]


def blocks_of(document):
    return current_transcription(get_document(document.pk)).blocks


def stored_previews(settings):
    return {str(path.relative_to(settings.MEDIA_ROOT)) for path in settings.MEDIA_ROOT.glob("previews/*/*")}


def named_previews():
    return {
        name
        for row in Page.objects.values_list("thumbnail", "screen", "large", "uncropped")
        for name in row
        if name
    }


def test_a_photo_gets_a_cropped_draft_first_and_its_full_previews_later(as_reader):
    document = make_document()
    photo, corners = photo_of(letter(), size=(1125, 1500))
    scan = add_photo(document, photo.resize((2250, 3000)))
    previews.make_previews(scan_id=scan.pk, at_most=10)
    [draft] = shown(document)
    assert document.pages.get().corners == pytest.approx(corners, abs=0.004)
    assert Image.open(io.BytesIO(as_reader.get(draft.large_url).content)).size == (draft.width, draft.height)

    run_jobs()
    [page] = shown(document)
    assert page.height == pytest.approx(2 * draft.height, abs=3)
    assert Image.open(open_page_image(page.id, "large")).size == (page.width, page.height)
    thumbnail = Image.open(open_page_image(page.id, "thumbnail")).convert("L")
    assert min(thumbnail.getpixel((x, y)) for x in (3, thumbnail.width - 4) for y in (3, 396)) > 170
    whole = Image.open(io.BytesIO(as_reader.get(page.uncropped_url).content))
    assert whole.width / whole.height == 0.75


def test_a_damaged_photo_does_not_hold_up_those_drafted_with_it():
    document = make_document()
    content = saved(letter(), "JPEG")
    add_scan(
        actor=None, document_id=document.pk, file=upload("a.jpg", content[: content.index(b"\xff\xda") + 14])
    )
    add_photo(document, letter())
    run_jobs()
    assert [(page.fault, page.ready) for page in shown(document)] == [("DAMAGED", False), ("", True)]


def test_a_proposal_changes_nothing_until_it_is_taken_or_declined(as_curator):
    document = make_document()
    add_photo(document, photo_of(letter(), fill=1, degrees=8, size=(600, 800))[0])
    run_jobs()
    [page] = shown(document)
    assert (page.has_proposal, page.edition, page.width) == (True, "", 600)
    url = f"/dokumente/{document.pk}/seiten/{page.id}/zuschneiden/"
    assert "Das ist ein Vorschlag" in text_of(html(as_curator.get(url)))

    crossed = dict(
        zip(["x0", "y0", "x1", "y1", "x2", "y2", "x3", "y3"], [0, 0, 99, 0, 0, 99, 99, 99], strict=True)
    )
    assert "ergeben kein Blatt" in text_of(html(as_curator.post(url, crossed | {"rotation": 0})))
    assert as_curator.post(url, {"whole": "", "next": "https://example.org/"}).url.startswith("/dokumente/")
    assert [(page.has_proposal, page.width) for page in shown(document)] == [(False, 600)]


def test_a_crop_moves_the_regions_replaces_the_previews_and_is_taken_back(
    curator, as_reader, settings, django_capture_on_commit_callbacks
):
    document = make_document()
    [before] = add_pages(document, double_page())
    blocks = [
        Block("links", Region(before.id, 0.1, 0.1, 0.4, 0.2)),
        Block("rechts", Region(before.id, 0.6, 0.1, 0.9, 0.2)),
    ]
    save_blocks(actor=curator, document_id=document.pk, blocks=blocks, base_version=0)
    cached = {"If-None-Match": as_reader.get(before.image_url)["ETag"]}

    crop_page(actor=curator, document_id=document.pk, page_id=before.id, corners=RIGHT_HALF)
    assert as_reader.get(before.image_url).status_code == 404
    run_jobs()
    [page] = shown(document)
    assert page.image_url != before.image_url
    assert colours(as_reader.get(before.image_url, headers=cached).content) == [BLUE, BLUE]
    assert colours(as_reader.get(page.uncropped_url).content) == [RED, BLUE]
    assert edges(blocks_of(document)[1].region) == (0.2, 0.1, 0.8, 0.2)
    with raises_code("TRANSCRIPTION_CONFLICT"):
        save_blocks(actor=curator, document_id=document.pk, blocks=blocks, base_version=1)

    take_back(curator, "PAGE_CROPPED")
    with django_capture_on_commit_callbacks(execute=True):
        run_jobs()
    assert (shown(document), blocks_of(document)) == ([before], blocks)
    assert stored_previews(settings) == named_previews()


def test_previews_of_an_outdated_crop_are_not_kept(curator, monkeypatch):
    document = make_document()
    [page] = add_pages(document, double_page())
    crop_page(actor=curator, document_id=document.pk, page_id=page.id, corners=[0, 0, 0.5, 0, 0.5, 1, 0, 1])
    prepare = isolated.prepare_page

    def cropped_meanwhile(*given):
        crop_page(actor=curator, document_id=document.pk, page_id=page.id, corners=RIGHT_HALF)
        return prepare(*given)

    monkeypatch.setattr(isolated, "prepare_page", cropped_meanwhile)
    run_jobs()
    assert colours(open_page_image(page.id)) == [BLUE, BLUE]


def test_a_double_page_is_cut_as_it_is_shown_and_put_together_again(
    curator, settings, django_capture_on_commit_callbacks
):
    document = make_document()
    page, last = add_pages(document, double_page().rotate(90, expand=True), Image.new("RGB", (9, 9)))
    rotate_page(actor=curator, document_id=document.pk, page_id=page.id, quarter_turns=1)
    regions = [Region(page.id, left, 0.1, left + 0.3, 0.2).turned(-90) for left in (0.1, 0.6)]
    save_blocks(
        actor=curator, document_id=document.pk, blocks=[Block("x", each) for each in regions], base_version=0
    )
    before = blocks_of(document)

    other = cut_page(actor=curator, document_id=document.pk, page_id=page.id)
    run_jobs()
    assert [each.id for each in shown(document)] == [page.id, other.pk, last.id]
    assert [colours(open_page_image(pk)) for pk in (page.id, other.pk)] == [[RED, RED], [BLUE, BLUE]]
    places = [(block.region.page_id, edges(block.region.turned(90))) for block in blocks_of(document)]
    assert places == [(pk, (0.2, 0.1, 0.8, 0.2)) for pk in (page.id, other.pk)]

    with django_capture_on_commit_callbacks(execute=True):
        take_back(curator, "PAGE_CUT")
        run_jobs()
    assert list(document.pages.values_list("pk", "position")) == [(page.id, 1), (last.id, 2)]
    assert (colours(open_page_image(page.id)), blocks_of(document)) == ([RED, BLUE], before)
    assert stored_previews(settings) == named_previews()


@pytest.mark.parametrize("how", ["split off", "removed"])
def test_a_reader_never_gets_the_other_half(how, curator, as_reader, as_curator):
    document = make_document()
    [whole] = add_pages(document, double_page())
    other = cut_page(actor=curator, document_id=document.pk, page_id=whole.id)
    assert as_reader.get(whole.image_url).status_code == 404
    run_jobs()
    page, original = shown(document)[0], f"/dokumente/originale/{whole.scan_id}/"
    assert as_reader.get(original)["Content-Type"] == "image/png"
    assert as_reader.get(page.uncropped_url).status_code == 200

    if how == "removed":
        remove_page(actor=curator, document_id=document.pk, page_id=other.pk)
    else:
        split_document(actor=curator, document_id=document.pk, before_pages=[2])
    extract = as_reader.get(original).getvalue()
    assert colours(extract[extract.index(b"\xff\xd8") :]) == [RED, RED]
    assert as_reader.get(page.uncropped_url).status_code == 404
    assert not html(as_reader.get(document.get_absolute_url())).select("[data-uncropped]")
    assert html(as_curator.get(document.get_absolute_url())).select("[data-uncropped]")
    with raises_code("UNDO_CONFLICT"):
        take_back(curator, "PAGE_CUT")


def test_a_reader_never_gets_what_a_restricted_document_shows_of_the_same_photo(curator, as_reader):
    document, secret = make_document(), make_document()
    [page], _ = add_pages(document, double_page()), add_pages(secret, double_page())
    crop_page(actor=curator, document_id=document.pk, page_id=page.id, corners=RIGHT_HALF)
    run_jobs()
    restrict(curator, secret)
    assert as_reader.get(page.uncropped_url).status_code == 404
    assert as_reader.get(f"/dokumente/originale/{page.scan_id}/")["Content-Type"] == "application/pdf"


@needs_tesseract
def test_a_running_recognition_starts_anew_with_both_halves(curator):
    document = make_document()
    [page] = add_pages(document, double_page())
    first = start_recognition(actor=curator, document_id=document.pk)
    other = cut_page(actor=curator, document_id=document.pk, page_id=page.id)
    assert Recognition.objects.exclude(pk=first.pk).get().page_ids == [str(page.id), str(other.pk)]


@pytest.mark.slow
@needs_shared
@needs_tesseract
@pytest.mark.parametrize(
    ("ground", "degrees", "slant"),
    [
        ("walnut", 3, 10),
        ("pine", -7, 25),
        ("green felt", 15, 15),
        ("blue cloth", -12, 25),
        ("grey", 10, 20),
        ("black", -15, 10),
        ("off-white", -15, 20),
    ],
)
def test_a_typed_letter_on_a_table_is_read(ground, degrees, slant, curator):
    sheet, document = Image.open(SAMPLE.with_suffix(".jpg")), make_document()
    add_photo(document, photo_of(sheet, ground, degrees=degrees, slant=slant, size=(2250, 3000))[0])
    run_jobs()
    start_recognition(actor=curator, document_id=document.pk)
    run_jobs()
    rate = character_error_rate(
        get_document(document.pk).transcription, SAMPLE.with_suffix(".gt.txt").read_text()
    )
    print(f"character errors: {rate:.1%}")
    assert rate < 0.05
    assert not PageLines.objects.filter(handwritten=True).exists()


def test_a_layout_made_from_the_original_lands_on_the_cropped_page(curator):
    document = make_document()
    [page] = add_pages(document, Image.new("RGB", (100, 150), RED))
    crop_page(actor=curator, document_id=document.pk, page_id=page.id, corners=[0, 0, 1, 0, 1, 0.5, 0, 0.5])
    run_jobs()
    import_layout(actor=curator, document_id=document.pk, files=[("a.xml", io.BytesIO(page_xml().encode()))])
    assert edges(blocks_of(document)[0].region) == (0.1, 0.2, 0.6, 0.4)


def test_found_lines_follow_a_cut_and_come_together_again(curator):
    document = make_document()
    [page] = add_pages(document, double_page())
    outlines = {"links": ((0.1, 0.1), (0.4, 0.2)), "rechts": ((0.6, 0.1), (0.9, 0.2))}
    found = [
        FoundLine(ReadLine(polygon=outline, words=()), text, checked=True)
        for text, outline in outlines.items()
    ]
    PageLines.objects.create(page_id=page.id, lines=[line.as_json() for line in found])

    def places(pk):
        return [(line.text, round(line.read.polygon[0][0], 2)) for line in lines_of([pk])[pk]]

    other = cut_page(actor=curator, document_id=document.pk, page_id=page.id)
    assert (places(page.id), places(other.pk)) == ([("links", 0.2)], [("rechts", 0.2)])
    take_back(curator, "PAGE_CUT")
    assert places(page.id) == [("links", 0.1), ("rechts", 0.6)]


def test_a_viewer_beside_a_form_is_replaced_only_when_it_has_more_to_show(as_curator):
    document = make_document()
    add_photo(document, letter())
    url = f"/dokumente/{document.pk}/scan/?tools&empty&next=/dokumente/eingang/"
    waiting = as_curator.get(url)
    assert ("HX-Retarget" in waiting, html(waiting).progress["value"]) == (False, "0")
    run_jobs()
    ready = as_curator.get(url)
    assert ready["HX-Retarget"] == "closest .viewer"
    tools = html(ready).select_one("[data-for-page]")
    assert (
        as_curator.post(tools["action"], form_data(tools) | {"action": "left"}).url == "/dokumente/eingang/"
    )
