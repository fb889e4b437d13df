import json
import os
import re
import subprocess
import sys
from dataclasses import asdict

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter

from tests.handwriting.pages import LETTER, page_of, written  # isort: skip (it skips where packages are missing)

from document.handwriting.alphabet import spell
from document.handwriting.errors import error_rate
from document.handwriting.reader import Reader, line_picture
from document.handwriting.results import Reading
from tests.document.scan_files import typed
from tests.support import SHARED, needs_shared


@pytest.fixture(scope="module")
def reader():
    return Reader()


def errors(read, truth):
    return error_rate([(spell(read), spell(truth))])


def test_a_letter_is_read_with_the_place_of_each_line(reader):
    page = page_of(LETTER)
    reading = reader.read(page)
    assert reading.handwritten
    assert errors(reading.text, " ".join(LETTER)) < 5
    middles = [(line.box[1] + line.box[3]) / 2 * page.height for line in reading.lines]
    assert middles == pytest.approx([82, 154, 226, 298], abs=10)
    assert Reading.from_json(json.loads(json.dumps(asdict(reading)))) == reading

    picture = line_picture(page.resize((1800, 840)), reading.lines[2].polygon)
    assert picture.height == 64
    assert errors(reader.read(picture).text, LETTER[2]) < 10


@pytest.mark.parametrize("angle", [8, 90, 180])
def test_a_page_may_lie_askew_or_turned(reader, angle):
    page = page_of(LETTER[:3], (850, 300)).rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    assert errors(reader.read(page).text, " ".join(LETTER[:3])) < 6


@pytest.mark.parametrize("angle", [90, 270])
def test_a_greeting_written_sideways_in_the_margin_comes_last(reader, angle):
    page = page_of(LETTER, (950, 500))
    page.paste(written("Viele Grüße von uns").rotate(angle, expand=True), (860, 10))
    assert errors(reader.read(page).lines[-1].text, "Viele Grüße von uns") < 20


def test_print_is_told_from_handwriting_and_keeps_its_signs(reader):
    lines = ("Wir sind gut angekommen [Montag]", "und haben eine Wohnung gefunden.")
    reading = reader.read(typed(*lines))
    assert (reading.handwritten, reading.text) == (False, "\n".join(lines))


@needs_shared
def test_worn_typescript_is_print_however_well_the_handwriting_model_reads_it(reader):
    sheet = Image.open(SHARED / "data/scans/typed-familienbrief-1938.jpg")
    assert not reader.read(sheet.resize((700, 700 * sheet.height // sheet.width))).handwritten


def scribbles():
    random, page = np.random.default_rng(1), Image.new("L", (700, 400), 255)
    for row in range(60, 360, 60):
        points = np.column_stack([np.linspace(40, 660, 150), np.full(150, row)]) + random.normal(
            0, 8, (150, 2)
        )
        ImageDraw.Draw(page).line(points.ravel().tolist(), 0, 2)
    return page


def clouds():
    noise = np.random.default_rng(1).integers(0, 256, (300, 400), np.uint8)
    return Image.fromarray(noise).filter(ImageFilter.GaussianBlur(2))


@pytest.mark.parametrize(
    "picture",
    [scribbles, clouds, lambda: Image.new("RGB", (1, 1)), lambda: Image.new("L", (4000, 2), 255)],
    ids=["scribbles", "clouds", "a pixel", "a strip"],
)
def test_what_is_no_writing_gives_no_text(reader, picture):
    assert reader.read(picture()).text == ""


def test_onnxruntime_is_told_not_to_report_before_it_is_imported():
    script = """
import os, sys
def at_import(event, arguments):
    if event == "import" and arguments[0] == "onnxruntime":
        print(os.environ.get("ORT_DISABLE_TELEMETRY"), flush=True)
        os._exit(0)
sys.addaudithook(at_import)
from document.handwriting.reader import Reader
Reader()
"""
    environment = {**os.environ, "ORT_DISABLE_TELEMETRY": "0"}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment, text=True) == "1\n"


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "truth", "limit"),
    [
        ("scans/kurrent-brief-moltke", ".model-labelled.txt", 11),
        ("scans/typed-familienbrief-1938", ".gt.txt", 2),
        ("handwriting/pages/suetterlin-1922-abb19", ".txt", 7),
        ("handwriting/pages/suetterlin-pupil-1922-abb22", ".txt", 7),
    ],
)
def test_real_pages(reader, name, truth, limit):
    read = reader.read(Image.open(SHARED / "data" / f"{name}.jpg")).text
    wanted = (SHARED / "data" / f"{name}{truth}").read_text("utf-8").translate(str.maketrans("ӓӧӱ", "äöü"))
    assert errors(re.sub(r"[^\w\s]", "", read) if "suetterlin" in name else read, wanted) <= limit
