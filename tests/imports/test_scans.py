import io
import json

import pytest
from django.core.management import call_command

from document.catalogue.scans import import_scans
from document.catalogue.signatures import Signatures
from document.models import Scan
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
