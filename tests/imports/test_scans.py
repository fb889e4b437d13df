import io
import json
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import connection

from document.catalogue.scans import import_scans
from document.catalogue.signatures import Signatures
from document.models import Scan
from document.scanning import isolated
from familienarchiv.account.models import Change
from familienarchiv.site.runtime.database import connect
from tests.factories import make_document
from tests.imports.sheets import as_zip, changes, picture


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
    assert Change.objects.get(action="IMPORTED").details["created"] == {"scans": 2}

    assert changes(from_zip(files)) == ({"scans": 2}, {"documents": 1})
    assert [page.scan.file_name for each in documents for page in each.pages.all()] == list(files)
