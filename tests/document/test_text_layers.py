"""A PDF's own text: filled-in forms, and fonts that lie about their letters."""

import string

import pytest
from PIL import Image

from document.handwriting import files
from document.queries.pages import open_page_image
from document.scanning import isolated, ocr_models, page_text
from document.services.scans import add_scan
from document.transcript import text_layer
from document.transcript.layout import Line
from tests.document.scan_files import pdf, upload
from tests.factories import make_document
from tests.jobs import run_jobs
from tests.support import html, text_of

needs_tesseract = pytest.mark.skipif(not ocr_models.installed_models(), reason="tesserocr is not installed")
LETTER = ("Liebe Mutter, wir sind gut angekommen.", "Das Wetter ist schön und die Kinder sind gesund.")
LETTER += ("Am Sonntag fahren wir mit dem Dampfer.",)
TEXT = " ".join(LETTER)


def recognised(client, content):
    document = make_document()
    add_scan(actor=None, document_id=document.pk, file=upload("a.pdf", content))
    run_jobs()
    client.post(f"/dokumente/{document.pk}/texterkennung/")
    run_jobs()
    shown = html(client.get(document.get_absolute_url())).select(".letter-text")
    return document, " ".join(map(text_of, shown))


def chosen(layer, seen=""):
    lines = text_layer.better_reading(text_layer.cleaned([Line(layer)]), [Line(seen)] if seen else [])
    return " ".join(line.text for line in lines)


def shifted(by):
    return {letter: chr(ord(letter) + by) for letter in string.ascii_letters}


def test_what_was_typed_into_a_form_is_on_the_page_and_in_its_place_in_the_text(as_curator, monkeypatch):
    monkeypatch.setattr(ocr_models, "find_spec", lambda name: None)
    monkeypatch.setattr(files, "available", lambda: False)
    field = "/Subtype/Widget/FT/Tx/T({})/V({})/Rect[200 {} 350 {}]/F {}"
    annotations = [
        field.format("ort", "Lüneburg", 482, 497, 4),
        field.format("name", "Wilma Tannhof", 497, 512, 4),
        field.format("intern", "verborgen", 300, 320, 2),
        "/Subtype/Widget/FT/Btn/T(ledig)/V/Off/Rect[20 20 30 30]",
        "/Subtype/FreeText/Contents(Nachtrag)/DA(/F 12 Tf 0 g)/Rect[100 100 300 120]",
    ]
    document, text = recognised(as_curator, pdf("Name:", "Ort:", annotations=annotations))

    assert text == "Name: Wilma Tannhof Ort: Lüneburg Nachtrag"
    image = Image.open(open_page_image(document.pages.get().pk)).convert("L").resize((400, 600))
    darkest, lightest = image.crop((200, 88, 350, 103)).getextrema()
    assert (darkest < 128, lightest) == (True, 255)


@needs_tesseract
@pytest.mark.parametrize(
    "letters", [shifted(0xE000), shifted(1), {"ö": "\x01"}], ids=["private", "other", "one"]
)
def test_a_text_layer_that_is_nonsense_gives_way_to_the_picture(as_curator, letters):
    assert recognised(as_curator, pdf(*LETTER, letters=letters))[1] == TEXT


def test_a_sound_text_layer_is_taken_without_reading_the_picture(as_curator, monkeypatch):
    monkeypatch.delattr(isolated, "recognise")
    monkeypatch.delattr(page_text, "_read_picture")
    assert recognised(as_curator, pdf(*LETTER))[1] == TEXT


@pytest.mark.parametrize(
    ("layer", "expected"),
    [
        ("Ho\ufb00nung und P\ufb02icht", "Hoffnung und Pflicht"),
        ("Gr¨uße an Ba¨rbel und Jo\u0308rg", "Grüße an Bärbel und Jörg"),
        ("GrÃ¼ÃŸe â€“ Ã„nne", "Grüße – Änne"),
        ("Weih\u00adnach\u200bten, Kin\u00ad", "Weihnachten, Kin-"),
        ("Wir ho\x1ben auf Post", "Wir ho[?]en auf Post"),
        ("Äpfel, 1½ Pfund, Waſſer", "Äpfel, 1½ Pfund, Waſſer"),
        ("\ue04c\ue069\ue065 \ue04d\ue075", ""),
        ("/LHEH\x030XWWHU\x0f\x03ZLU\x03VLQG\x03JXW\x03DQJHNRPPHQ\x11", ""),
        ("!\"#$# %&''#(( )\"( *\"+, -&'", ""),
    ],
)
def test_a_text_layer_is_cleaned_and_without_recognition_nonsense_is_no_text(layer, expected):
    assert chosen(layer) == expected


@pytest.mark.parametrize(
    ("layer", "seen"),
    [
        ("Дорогая мама, мы хорошо доехали.", "Noporaa mama, MbI XOPoWO Aoexann."),
        ("Kochana mamo, dojechaliśmy szczęśliwie.", "Kochana mamo, dojechalismy szczesliwie."),
        ("Liebe Mutter, wir sind gut angekommen.", "Lunln Mu der im ym an"),
        ("Berg, Karl 3.4.1880 12,50 M", "Berg, Karl 34.1880 1250 M"),
        ("子曰學而時習之。不亦說乎", ""),
    ],
)
def test_a_sound_layer_wins_over_a_poor_reading_of_the_picture(layer, seen):
    assert chosen(layer, seen) == layer


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
@pytest.mark.parametrize("direction", ["1 0 0 1", "0 1 -1 0"])
def test_lines_keep_their_order_however_a_page_and_its_text_are_turned(tmp_path, degrees, direction):
    content = pdf(*LETTER, page_keys=f"/Rotate {degrees}", direction=direction)
    (tmp_path / "a.pdf").write_bytes(content)
    assert tuple(line.text for line in isolated.read_text_layer(tmp_path / "a.pdf", 0, 0)) == LETTER
