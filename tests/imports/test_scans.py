import io
import json
import struct
import zipfile
import zlib
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import connection
from PIL import Image

from document.catalogue.scans import import_scans
from document.catalogue.signatures import Signatures
from document.models import Scan
from document.queries.pages import open_page_image
from document.scanning import isolated
from familienarchiv.account.models import Change
from familienarchiv.base.archives import Archive
from familienarchiv.site.runtime.database import connect
from tests.document.scan_files import dark_corner, grey_frame, marked, saved, tiff
from tests.factories import make_document
from tests.imports.sheets import as_zip, changes, picture
from tests.jobs import run_jobs


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("SB-001", ["SB-001"]),
        ("Kiste 2/scan sb_1 Seite 2", ["SB-001"]),
        ("SB-001/12", ["SB-001"]),
        ("SB-0010_1", ["SB-010"]),
        ("SB-001a_2", ["SB-001a"]),
        ("SB-100", []),
        ("Mappe 3_12", ["Mappe 3/12"]),
        ("12_2", ["12"]),
        ("Brief 012 Seite 2", ["12"]),
        ("IMG_0012", []),
        ("12/2", ["12", "2"]),
        ("SB-001 und SB-010", ["SB-001", "SB-010"]),
    ],
)
def test_the_signatur_in_a_path(path, expected):
    assert Signatures(["SB-001", "SB-001a", "SB-010", "Mappe 3/12", "12", "2"]).in_path(path) == expected


def test_a_zip_gives_pages_in_natural_order_and_lists_what_is_left(db):
    document = make_document(signature="B-1")
    files = {f"Kiste/B-1{page}.png": picture(shade) for shade, page in enumerate(["_10", "_2", ""])}
    files |= {
        "B-7.png": picture(9),
        "B-1 Notiz.txt": "Text",
        "B-1_3.png": picture(3)[:30],
        "__MACOSX/._B-1.png": "x",
    }

    def run(**options):
        return import_scans(actor=None, file=io.BytesIO(as_zip(files)), file_name="scans.zip", **options)

    assert (len(run(dry_run=True).preview.sample), Scan.objects.count()) == (5, 0)
    report = run()
    assert changes(report) == ({"scans": 3}, {"documents": 1})
    assert [page.scan.file_name for page in document.pages.all()] == ["B-1.png", "B-1_2.png", "B-1_10.png"]
    assert [warning.where for warning in report.warnings] == ["B-1 Notiz.txt", "B-1_3.png", "B-7.png"]
    assert changes(run()) == ({}, {})


def test_the_command_takes_a_folder(db, tmp_path):
    make_document(signature="B-1")
    folder, out = tmp_path / "neu" / "B-1", io.StringIO()
    folder.mkdir(parents=True)
    (folder / "1.png").write_bytes(picture(0))
    call_command("import_scans", folder.parent, "--json", stdout=out)
    assert json.loads(out.getvalue()) == {
        "created": {"scans": 1},
        "updated": {"documents": 1},
        "warnings": [],
    }


def from_zip(files, **options):
    return import_scans(actor=None, file=io.BytesIO(as_zip(files)), file_name="scans.zip", **options)


def test_the_good_file_mends_an_original_under_any_name(db, tmp_path):
    make_document("Feldpost", signature="B-1")
    from_zip({"B-1_1.png": picture(1), "B-1_2.png": picture(2), "B-1_3.png": picture(3)})
    first, second, _intact = (Path(scan.file.path) for scan in Scan.objects.order_by("file_name"))
    first.write_bytes(picture(1)[:40])
    second.unlink()
    folder = tmp_path / "gut"
    folder.mkdir()
    for shade, name in enumerate(["B-1_1.png", "IMG_0815.png", "B-1_3.png"], 1):
        (folder / name).write_bytes(picture(shade))

    def run(*flags):
        call_command("import_scans", folder, *flags, stdout=(out := io.StringIO()))
        return out.getvalue().splitlines()

    said = "Diese Datei ersetzt das beschädigte oder fehlende Original von „Feldpost“."
    expected = [f"B-1_1.png: {said}", f"IMG_0815.png: {said}", "Geändert: 2 Scans."]
    assert (run("--dry-run")[:3], second.exists()) == (expected, False)
    assert run() == expected
    assert (first.read_bytes(), second.read_bytes(), Scan.objects.count()) == (picture(1), picture(2), 3)
    assert run()[-1] == "Im Archiv hat sich nichts geändert."


def test_an_import_locks_no_letter_while_it_works_and_can_be_repeated_after_a_crash(
    transactional_db, monkeypatch
):
    documents = [make_document(signature=f"B-{number}") for number in (1, 2)]
    files = {f"B-{letter}_{page}.png": picture(10 * letter + page) for letter in (1, 2) for page in (1, 2)}
    check, seen = isolated.page_indexes, []

    def look_from_outside(*arguments):
        with connect(connection.settings_dict) as outside:
            outside.execute("SELECT id FROM document_document FOR UPDATE NOWAIT")
            seen.append(outside.execute("SELECT count(*) FROM document_scan").fetchone()[0])
        if len(seen) == 4:
            raise MemoryError
        return check(*arguments)

    monkeypatch.setattr(isolated, "page_indexes", look_from_outside)
    with pytest.raises(MemoryError):
        from_zip(files)
    assert seen == [0, 0, 2, 2]
    line = Change.objects.get(action="IMPORTED")
    assert line.details["created"] == {"scans": 2}
    assert {label: len(ids) for label, ids in line.made.items()} == {"document.scan": 2, "document.page": 2}

    assert changes(from_zip(files)) == ({"scans": 2}, {"documents": 1})
    assert [page.scan.file_name for each in documents for page in each.pages.all()] == list(files)


def zip_named(name, code_page, extra=b""):
    """`zipfile` writes only ASCII without announcing UTF-8, so the name is put in afterwards."""
    written, file = name.encode(code_page), io.BytesIO()
    entry = zipfile.ZipInfo("~" * len(written))
    entry.extra = extra
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(entry, picture(1))
    return io.BytesIO(file.getvalue().replace(entry.filename.encode(), written))


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("SØ-4.png", "cp850"),
        ("Grüße an Jürgen/Ärmel § 3.png", "cp850"),
        ("São João.png", "cp850"),
        ("Grüße an Jürgen.png", "cp1252"),
        ("Bär.png", "cp1252"),
        ("Lettre à René.png", "cp1252"),
        ("Łódź, Dąbrowa.png", "cp852"),
        ("Dvořák, Plzeň.png", "cp852"),
        ("Łódź, Dąbrowa.png", "cp1250"),
        ("Письмо Петра.png", "cp866"),
        ("Письмо Петра.png", "cp1251"),
        ("Grüße.png", "mac_roman"),
        ("Grüße 林.png", "utf-8"),
    ],
)
def test_names_in_a_zip_are_read_in_the_code_page_that_makes_sense(name, code_page):
    assert list(Archive(zip_named(name, code_page), max_bytes=10**6).sizes) == [name]


def test_a_name_that_is_also_given_in_unicode_is_taken_from_there():
    field = b"\x01" + struct.pack("<I", zlib.crc32(b"__.png")) + "林雨.png".encode()
    file = zip_named("__.png", "ascii", extra=b"up" + struct.pack("<H", len(field)) + field)
    assert list(Archive(file, max_bytes=10**6).sizes) == ["林雨.png"]


@pytest.mark.parametrize(("signature", "code_page"), [("SØ-4", "cp850"), ("SŁ-4", "cp852")])
def test_the_signaturen_decide_what_a_byte_in_a_name_means(db, tmp_path, signature, code_page):
    document = make_document(signature=signature)
    (tmp_path / "a.zip").write_bytes(zip_named(f"{signature}.png", code_page).getvalue())
    call_command("import_scans", tmp_path / "a.zip", stdout=io.StringIO())
    assert document.scans.get().file_name == f"{signature}.png"


def test_odd_scans_come_in_by_command(db, tmp_path):
    document, page = make_document(signature="B-1"), marked()
    folder = tmp_path / "B-1"
    folder.mkdir()
    files = {
        "a.tif": tiff(grey_frame(page.rotate(90, expand=True), {274: 6})),
        "b.tif": saved(page.resize((80, 60)), "TIFF", dpi=(200, 100)),
        "c.jpg": saved(page, "JPEG")[:-2],
        "d.heic": saved(page, "HEIF", save_all=True, append_images=[page]),
        "e.tif": tiff((80, 120, page.convert("RGBA").tobytes(), {258: (16, 16), 277: 2, 338: 2})),
        "f.tif": tiff((1, 1, bytes(12), {258: (32,) * 3, 262: 2, 277: 3, 339: (3,) * 3})),
    }
    for name, content in files.items():
        (folder / f"B-1 {name}").write_bytes(content)
    call_command("import_scans", folder, stdout=(out := io.StringIO()))
    run_jobs()

    assert out.getvalue().startswith("B-1 f.tif: Dieses TIFF speichert seine Farben auf eine seltene Art.")
    shown = [Image.open(open_page_image(each.pk)) for each in document.pages.all()]
    assert [(image.size, dark_corner(image)) for image in shown] == [((80, 120), "top left")] * 6
