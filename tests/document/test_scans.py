import hashlib
import io
import struct
import zlib

import pytest
from PIL import Image, ImageOps

from document.models import Document, Page, Scan
from document.queries.pages import first_pages, open_page_image, pages_of
from document.scanning import isolated
from document.services import scans
from document.services.previews import make_previews
from document.services.scans import add_scan
from tests.document.scan_files import add_pages, dark_corner, encrypted_pdf, marked, pdf, saved, upload
from tests.factories import make_document
from tests.jobs import run_jobs
from tests.support import html, raises_code, refused_by, text_of

pytestmark = pytest.mark.django_db


def lying_on_its_side(kind):
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(marked(shade=200).rotate(90, expand=True), kind, exif=exif.tobytes())


def sixteen_bits(kind, mode="I;16"):
    return saved(marked(shade=200).convert("I").point(lambda value: value * 257).convert(mode), kind)


def png_claiming(width, height):
    content = saved(marked())
    header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


def add(document, content, name="scan.bin"):
    return add_scan(actor=None, document_id=document.pk, file=upload(name, content))


@pytest.mark.parametrize(
    "make",
    [
        pytest.param(lambda: lying_on_its_side("JPEG"), id="jpeg"),
        pytest.param(lambda: lying_on_its_side("WEBP"), id="webp"),
        pytest.param(lambda: lying_on_its_side("HEIF"), id="heic"),
        pytest.param(lambda: lying_on_its_side("TIFF"), id="tiff"),
        pytest.param(lambda: sixteen_bits("TIFF", "I;16B"), id="16-bit tiff"),
        pytest.param(lambda: sixteen_bits("PNG"), id="16-bit png"),
        pytest.param(lambda: saved(marked(shade=200), "PDF"), id="pdf"),
    ],
)
def test_every_format_becomes_an_upright_page_with_its_tones(make):
    document, content = make_document(), make()
    scan = add(document, content)
    assert not first_pages([document.pk])[document.pk].ready
    run_jobs()

    [page] = pages_of([document.pk])[document.pk]
    image = Image.open(open_page_image(page.id))
    assert page.width / page.height == pytest.approx(2 / 3, abs=0.01)
    assert dark_corner(image) == "top left"
    assert image.convert("L").getpixel((image.width // 2, image.height // 2)) == pytest.approx(200, abs=6)
    with scan.file.open() as original:
        assert original.read() == content
    assert scan.sha256 == hashlib.sha256(content).hexdigest()


def test_transparency_becomes_white_paper_also_in_a_storage_without_paths(settings):
    settings.STORAGES = {
        **settings.STORAGES,
        "default": {"BACKEND": "django.core.files.storage.InMemoryStorage"},
    }
    [page] = add_pages(make_document(), Image.new("RGBA", (20, 20), (0, 0, 0, 0)))
    assert Image.open(open_page_image(page.id)).getpixel((9, 9)) == (255, 255, 255)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "SCAN_EMPTY"),
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "SCAN_UNSUPPORTED"),
        (b"\xff\xd8\xff nothing more", "SCAN_DAMAGED"),
        (b"%PDF-1.4 nothing more", "SCAN_DAMAGED"),
        (encrypted_pdf(), "SCAN_ENCRYPTED"),
        (pdf(pages=501), "SCAN_TOO_MANY_PAGES"),
        (png_claiming(20_000, 10_001), "SCAN_TOO_MANY_PIXELS"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_and_leaves_nothing(content, code, settings):
    with raises_code(code):
        add(make_document(), content)
    assert not Scan.objects.exists()
    assert not settings.MEDIA_ROOT.exists()


def test_limits_of_size_and_pages(monkeypatch):
    assert add(make_document(), pdf(pages=500)).pages.count() == 500
    monkeypatch.setattr(scans, "MAX_MEGABYTES", 1)
    with raises_code("SCAN_TOO_LARGE"):
        add(make_document(), pdf().ljust(1024 * 1024 + 1))


def test_a_page_that_cannot_be_decoded_fails_visibly_and_alone(as_curator):
    document = make_document()
    add(document, saved(Image.effect_noise((200, 200), 60))[:60])
    failed, fine = add_pages(document, marked())

    assert (failed.fault, fine.ready) == ("DAMAGED", True)
    assert "Seite 1 lässt sich nicht anzeigen. Die Datei ist beschädigt" in text_of(
        html(as_curator.get(document.get_absolute_url())).select_one(".viewer")
    )
    assert as_curator.get(failed.image_url).status_code == 404


def test_a_decoder_that_hangs_is_ended_and_the_page_can_be_tried_again(as_curator, monkeypatch):
    document = make_document()
    with monkeypatch.context() as patch:
        patch.setattr(isolated, "_PAGE_SECONDS", 0)
        [page] = add_pages(document, marked())
    assert page.fault == "TOO_DEMANDING"

    as_curator.post(f"/dokumente/{document.pk}/seiten/{page.id}/", {"action": "retry"})
    run_jobs()
    assert first_pages([document.pk])[document.pk].ready


def test_an_interrupted_job_carries_on_with_the_remaining_pages():
    document = make_document()
    scan = add(document, saved(marked(), "TIFF", save_all=True, append_images=[marked((90, 60))]))
    scan.pages.filter(index_in_scan=0).update(width=7, height=7)
    make_previews(scan_id=scan.pk)
    assert list(document.pages.values_list("width", "height")) == [(7, 7), (90, 60)]

    document.delete()
    assert run_jobs() == 1


def test_uploading_orders_naturally_and_reports_each_file(as_curator):
    document, twin = make_document(), make_document("Anderer Brief")
    add(twin, saved(marked(shade=210)))
    files = [upload(f"s{number}.png", saved(marked(shade=200 + number))) for number in (10, 2)]
    files += [upload("s3 <b>.jpg", b"kein Bild"), upload("s11.png", saved(marked(shade=202)))]

    page = html(as_curator.post(f"/dokumente/{document.pk}/seiten/", {"uploads": files}))

    assert [page.scan.file_name for page in document.pages.all()] == ["s2.png", "s10.png"]
    said = [text_of(row) for row in page.select(".outcomes li")]
    assert said[1].startswith("s3 <b>.jpg Das ist kein Scan")
    assert "liegt auch bei „Anderer Brief“" in said[2]
    assert "gehört schon zu diesem Dokument" in said[3]
    assert len(set(Scan.objects.values_list("file", flat=True))) == 2


def test_files_become_new_documents_once(as_curator):
    def send(*shades, **fields):
        files = [upload(f"Brief_{shade}.png", saved(marked(shade=shade))) for shade in shades]
        return text_of(html(as_curator.post("/dokumente/hochladen/", {"uploads": files, **fields})))

    send(201, 202)
    assert "liegt schon im Archiv, bei „Brief 201“" in send(201, 203, 204, together="on")
    counts = {document.title: document.pages.count() for document in Document.objects.all()}
    assert counts == {"Brief 201": 1, "Brief 202": 1, "Brief 203": 2}


def test_pages_are_moved_turned_and_removed(as_curator):
    document = make_document()
    first, second = add_pages(document, marked(), marked(shade=240))

    def arrange(page, document_id=document.pk, **data):
        return as_curator.post(f"/dokumente/{document_id}/seiten/{page.id}/", data).status_code

    arrange(first, position=99)
    arrange(second, action="right")
    turned, last = pages_of([document.pk])[document.pk]
    assert (turned.id, turned.width, turned.height, last.id) == (second.id, 120, 80, first.id)
    assert dark_corner(Image.open(open_page_image(turned.id))) == "top right"
    served = Image.open(io.BytesIO(as_curator.get(turned.thumbnail_url).content))
    assert dark_corner(ImageOps.exif_transpose(served)) == "top right"

    assert arrange(second, make_document().pk, action="remove") == 404
    assert arrange(second, position="vorn") == 400
    original = Scan.objects.get(pk=second.scan_id).file
    arrange(second, action="remove")
    assert list(document.pages.values_list("pk", "position")) == [(first.id, 1)]
    assert document.scans.count() == 1
    assert original.storage.exists(original.name)

    with refused_by("chk_page_rotation"):
        Page.objects.update(rotation=45)
    with refused_by("unique_scan_in_document"):
        document.scans.create(size=1, sha256=document.scans.get().sha256)


def test_files_need_a_login_and_editing_a_curator(client, as_reader):
    document = make_document()
    scan = add(document, saved(marked()), name='Grüße "1".png')
    [page] = add_pages(document)
    original = f"/dokumente/originale/{scan.pk}/"

    for url in (page.thumbnail_url, page.image_url, page.large_url, original):
        assert client.get(url).status_code == 302
        assert as_reader.get(url)["Cache-Control"] == "private, no-cache"
    cached = {"If-None-Match": as_reader.get(page.image_url)["ETag"]}
    assert as_reader.get(page.image_url, headers=cached).status_code == 304
    assert client.get(page.image_url, headers=cached).status_code == 302
    download = as_reader.get(original)
    assert download.getvalue() == saved(marked())
    assert download["Content-Disposition"] == "attachment; filename*=utf-8''Gr%C3%BC%C3%9Fe%20%221%22.png"
    assert as_reader.get(page.image_url.replace("screen", "scan")).status_code == 404

    for path in ("seiten", "abschrift", "abschrift/fassungen", "texterkennung"):
        assert as_reader.get(f"/dokumente/{document.pk}/{path}/").status_code == 403
    for path in (f"seiten/{page.id}", "abschrift/geprueft"):
        assert as_reader.post(f"/dokumente/{document.pk}/{path}/").status_code == 403
    assert as_reader.get("/dokumente/hochladen/").status_code == 403
