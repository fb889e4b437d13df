import io
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from tests.handwriting.pages import LETTER, page_of  # isort: skip (it skips where packages are missing)

from document.handwriting import files
from document.handwriting.errors import error_rate
from document.scanning import ocr_models, page_text
from tests.document.scan_files import pdf, typed


def recognise(*paths, out=None):
    out, notes = out or io.StringIO(), io.StringIO()
    call_command("recognise", *map(str, paths), stdout=out, stderr=notes)
    return out.getvalue(), notes.getvalue()


def test_it_prints_each_page_and_names_the_files_that_it_cannot_read(tmp_path):
    page_of(LETTER[:2]).save(tmp_path / "a.tif", save_all=True, append_images=[page_of(LETTER[2:])])
    (tmp_path / "b.jpg").write_text("kein Bild")
    out = io.StringIO()
    with pytest.raises(CommandError, match=r"b\.jpg: Das ist kein Scan.* \S+c\.png: Die Datei fehlt"):
        recognise(tmp_path / "b.jpg", tmp_path / "a.tif", tmp_path / "c.png", out=out)
    pages = out.getvalue().strip().split("\n\n")
    assert error_rate(zip(pages, ("\n".join(LETTER[:2]), "\n".join(LETTER[2:])), strict=True)) < 5


def test_a_hand_that_does_not_fit_gives_way_to_the_general_model(tmp_path):
    page_of(LETTER[:1]).rotate(90, expand=True).save(tmp_path / "a.png")
    [line], reading = page_text.read(tmp_path / "a.png", "image/png", 0, 90, preferred=["Jörg"], hand=b"old")
    assert error_rate([(line.text, LETTER[0])]) < 10
    assert (line.left, line.top, line.right, line.bottom) == reading.lines[0].box
    assert line.bottom < 0.35


@pytest.mark.skipif(not ocr_models.installed_models(), reason="tesserocr is not installed")
def test_without_the_reader_it_says_so_and_still_reads_print(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    typed("Wir sind gut angekommen").save(tmp_path / "a.png")
    text, notes = recognise(tmp_path / "a.png")
    assert text == "Wir sind gut angekommen\n"
    assert "nicht installiert" in notes


def test_without_any_recognition_only_a_pdfs_own_text_is_read(tmp_path, monkeypatch):
    for module in (files, ocr_models):
        monkeypatch.setattr(module, "find_spec", lambda name: None)
    (tmp_path / "a.pdf").write_bytes(pdf("Grüße an alle"))
    typed("Grüße").save(tmp_path / "b.png")
    assert recognise(tmp_path / "a.pdf")[0] == "Grüße an alle\n"
    with pytest.raises(CommandError, match="Ohne Texterkennung"):
        recognise(tmp_path / "b.png")


def test_asking_for_a_page_loads_no_model_in_the_asking_process():
    script = "import sys, document.scanning.page_text as it; it.reads_pictures(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "document.handwriting.results" in loaded
    assert not {"numpy", "cv2", "onnxruntime", "rapidocr"} & set(loaded)


def test_the_command_starts_no_database_and_leaves_no_data_folder(tmp_path):
    (tmp_path / "a.pdf").write_bytes(pdf("Wir sind gut angekommen, und das Wetter ist schön."))
    script = "from familienarchiv.site.cli import main; main()"
    environment = {**os.environ, "FAMILIENARCHIV_DATA": str(tmp_path / "data"), "DATABASE_URL": ""}
    environment.pop("DJANGO_SETTINGS_MODULE", None)
    command = [sys.executable, "-c", script, "recognise", tmp_path / "a.pdf"]
    assert "gut angekommen" in subprocess.check_output(command, text=True, env=environment)
    assert not (tmp_path / "data").exists()
