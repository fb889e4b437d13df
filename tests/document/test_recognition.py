import io
import zipfile

import pytest

from document.handwriting import files
from document.models import Recognition
from document.queries.documents import get_document
from document.queries.transcription import current_transcription
from document.scanning import isolated, ocr_models
from document.scanning.limits import Fault, ScanError
from document.services.documents import delete_document
from document.services.layout_import import import_layout
from document.services.pages import rotate_page
from document.services.recognition import start_recognition
from document.services.scans import add_scan
from document.services.transcription import save_transcription
from document.transcript.layout import Line
from document.transcript.layout_files import read_layout
from familienarchiv.account.models import Change
from familienarchiv.site.chronik.restore import restore_record
from familienarchiv.site.chronik.undo import undo_change
from tests.document.scan_files import ALTO, add_pages, edges, marked, page_xml, pdf, typed, upload
from tests.factories import make_document
from tests.jobs import run_jobs
from tests.support import SHARED, html, needs_shared, raises_code, text_of

pytestmark = pytest.mark.django_db
needs_tesseract = pytest.mark.skipif(not ocr_models.installed_models(), reason="tesserocr is not installed")

needs_reader = pytest.mark.skipif(not files.available(), reason="onnxruntime or OpenCV is not installed")


def current(document):
    return current_transcription(get_document(document.pk))


def url(document):
    return f"/dokumente/{document.pk}/texterkennung/"


def take(document, *contents, **options):
    named = [(f"{number}.xml", io.BytesIO(content.encode())) for number, content in enumerate(contents)]
    return import_layout(actor=None, document_id=document.pk, files=named, **options)


@pytest.mark.parametrize(
    "reader", [pytest.param(False, marks=needs_tesseract), pytest.param(True, marks=needs_reader)]
)
def test_a_typed_page_is_read_as_it_is_turned_and_stays_unchecked_until_accepted(
    as_curator, curator, monkeypatch, reader
):
    monkeypatch.setattr(files, "available", lambda: reader)
    document, lines = make_document(), ("Wir sind gut angekommen", "und haben eine Wohnung gefunden.")
    [page] = add_pages(document, typed(*lines).rotate(90, expand=True))
    rotate_page(actor=curator, document_id=document.pk, page_id=page.id, quarter_turns=1)

    waiting = html(as_curator.post(url(document), {"typeface": "roman"}, follow=True))
    assert "Fertige Seiten: 0 von 1" in text_of(waiting)
    with raises_code("RECOGNITION_CONFLICT"):
        start_recognition(actor=curator, document_id=document.pk)
    run_jobs()

    [block] = current(document).blocks
    assert block.text == "\n".join(lines)
    # The reader leaves half a line's height at each end, for flourishes that its detector misses.
    room = 0.08 if reader else 0.04
    assert edges(block.region.turned(90)) == pytest.approx((0.1, 0.22, 0.8, 0.4), abs=room)
    corrected = save_transcription(actor=curator, document_id=document.pk, text=block.text + " Karl")
    assert "Ungeprüft" in text_of(html(as_curator.get(document.get_absolute_url())))
    as_curator.post(f"/dokumente/{document.pk}/abschrift/geprueft/", {"version": corrected.version})
    assert "Ungeprüft" not in text_of(html(as_curator.get(document.get_absolute_url())))


def test_without_any_reader_the_page_says_so_and_a_pdfs_own_text_is_still_taken(
    as_curator, curator, monkeypatch
):
    monkeypatch.setattr(files, "available", lambda: False)
    monkeypatch.setattr(ocr_models, "find_spec", lambda name: None)
    picture, document = make_document(), make_document()
    add_pages(picture, marked())
    said = text_of(html(as_curator.get(url(picture))))
    assert "nicht installiert" in said
    assert "das Lesen von Handschrift nicht installiert" in said
    with raises_code("RECOGNITION_UNAVAILABLE"):
        start_recognition(actor=curator, document_id=picture.pk)

    content = pdf("Grüße an die Kin-", "der und alle", page_keys="/Rotate 90")
    add_scan(actor=None, document_id=document.pk, file=upload("a.pdf", content))
    [page] = add_pages(document)
    rotate_page(actor=curator, document_id=document.pk, page_id=page.id, quarter_turns=-1)
    as_curator.post(url(document))
    run_jobs()
    [block] = current(document).blocks
    assert block.text == "Grüße an die Kin-\nder und alle"
    assert edges(block.region.turned(-90)) == pytest.approx((0.25, 0.15, 0.48, 0.2), abs=0.02)


@needs_tesseract
def test_machine_text_never_replaces_what_somebody_typed_meanwhile(as_curator, curator, monkeypatch):
    document = make_document()
    add_pages(document, marked(), marked(shade=240))
    answers = iter([ScanError(Fault.TOO_DEMANDING), [Line("Maschine", 0.1, 0.1, 0.5, 0.2)]])

    def recognise(*arguments):
        if isinstance(answer := next(answers), Exception):
            raise answer
        return answer

    monkeypatch.setattr(files, "available", lambda: False)
    monkeypatch.setattr(isolated, "recognise", recognise)
    as_curator.post(url(document))
    as_curator.post(url(document), {"action": "discard"})
    as_curator.post(url(document))
    save_transcription(actor=curator, document_id=document.pk, text="Von Hand")
    assert run_jobs() == 2

    assert (current(document).text, current(document).unchecked) == ("Von Hand", False)
    assert "Diese Seiten ließen sich nicht lesen: 1." in text_of(html(as_curator.get(url(document))))
    as_curator.post(url(document), {"action": "append"})
    assert (current(document).text, current(document).unchecked) == ("Von Hand\n\nMaschine", True)
    assert take(document, ALTO, first_page=2).proposed


@needs_tesseract
def test_a_fraktur_model_is_offered_where_installed_and_its_ligatures_are_spelled_out(
    as_curator, monkeypatch, tmp_path
):
    from document.scanning.tesseract import _spelled_out

    (tmp_path / "frk.traineddata").touch()
    monkeypatch.setenv("TESSDATA_PREFIX", str(tmp_path))
    document = make_document()
    add_pages(document, marked())
    assert html(as_curator.get(url(document))).select("[value=fraktur]")
    assert _spelled_out("re<t ſc<on zurü>", "frk.traineddata") == "recht ſchon zurück"
    assert _spelled_out("1 < 2", "deu.traineddata") == "1 < 2"


def test_page_xml_and_alto_bring_text_order_and_regions():
    document = make_document()
    first, second = add_pages(document, marked(), marked(shade=240))
    with raises_code("VALIDATION_ERROR") as refusal:
        take(document, ALTO)
    assert refusal.value.field == "first_page"
    with raises_code("VALIDATION_ERROR"):
        take(document, ALTO, ALTO, first_page=2)

    take(document, page_xml(image="C:\\Scans\\Seite2.JPG"))
    assert take(document, ALTO, first_page=1).misshapen_pages == []

    assert [
        (block.text, block.region.page_id, edges(block.region)) for block in current(document).blocks
    ] == [
        ("Grüße die Kin-\nder", first.id, (0.1, 0.1, 0.6, 0.2)),
        ("Liebe Mutter!", second.id, (0.1, 0.1, 0.6, 0.2)),
        ("Viele Grüße\nDein Karl", second.id, (0.5, 0.8, 0.9, 0.9)),
    ]
    assert current(document).unchecked
    assert take(document, ALTO.replace('HEIGHT="3000"', 'HEIGHT="1000"'), first_page=2).misshapen_pages == [2]


def test_machine_text_comes_back_from_the_history_with_its_regions_and_its_mark(as_curator, curator):
    document = make_document()
    pages = add_pages(document, marked())
    take(document, page_xml())
    imported = current(document)
    save_transcription(actor=curator, document_id=document.pk, text="")
    undo_change(actor=curator, change_id=Change.objects.latest("created_at").pk)
    delete_document(actor=curator, document_id=document.pk)
    restore_record(actor=curator, change_id=Change.objects.latest("created_at").pk)

    assert (current(document).blocks, current(document).unchecked) == (imported.blocks, True)
    assert add_pages(document) == pages
    assert as_curator.get(pages[0].image_url).status_code == 200


def test_a_whole_export_is_read_in_natural_order_and_needs_no_scan(as_curator):
    document, export = make_document(), io.BytesIO()
    with zipfile.ZipFile(export, "w") as archive:
        archive.writestr("brief/mets.xml", "<mets/>")
        for number in (10, 2):
            archive.writestr(f"brief/page/{number}.xml", page_xml(greeting=f"Blatt {number}"))
            archive.writestr(f"brief/alto/{number}.xml", ALTO)
    as_curator.post(url(document), {"action": "import", "uploads": upload("export.zip", export.getvalue())})
    assert [block.text for block in current(document).blocks][::2] == ["Blatt 2", "Blatt 10"]
    assert not any(block.region for block in current(document).blocks)


@pytest.mark.parametrize(
    "content",
    [
        ALTO.encode("utf-8-sig"),
        ALTO.encode("utf-16"),
        ALTO.replace("UTF-8", "windows-1252").encode("cp1252"),
        ("\r\n" + ALTO.replace("\n", "\r\n")).encode(),
        ALTO.replace("UTF-8", "UTF-16").encode(),
    ],
    ids=["bom", "utf-16", "declared code page", "blank first line", "declared wrongly"],
)
def test_a_layout_reads_the_same_however_it_was_saved(content):
    assert read_layout(content, "a.xml") == read_layout(ALTO.encode(), "a.xml")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ALTO[:200].encode(), "In Zeile 4"),
        (ALTO.encode("cp1252"), "Zeichensatz"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><alto>&b;</alto>', "Entitäten"),
        (b"<html/>", "weder PAGE XML noch ALTO"),
        (b"<alto><Layout><Page/></Layout></alto>", "kein Text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_layout_file_names_the_cause(as_curator, content, cause):
    document = make_document()
    page = html(as_curator.post(url(document), {"action": "import", "uploads": upload("a.xml", content)}))
    assert cause in text_of(page.select_one(".error-summary"))
    assert not Recognition.objects.exists()


@needs_shared
def test_the_samples_alto_has_its_regions_in_the_right_places():
    sample, document = SHARED / "data/scans/typed-familienbrief-1938", make_document()
    with sample.with_suffix(".jpg").open("rb") as file:
        add_scan(actor=None, document_id=document.pk, file=file)
    run_jobs()
    assert take(document, sample.with_suffix(".alto.xml").read_text()).misshapen_pages == []

    regions = {block.text: edges(block.region) for block in current(document).blocks}
    assert regions["New York City, 29.Dez.1938"] == (0.61, 0.09, 0.97, 0.11)
    assert regions["Meine Lieben,"] == (0.05, 0.13, 0.23, 0.16)
    assert current(document).text.split() == sample.with_suffix(".gt.txt").read_text().split()
