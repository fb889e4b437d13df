import json
import subprocess
import sys
from xml.etree import ElementTree

import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from familienarchiv.base.resources import resource_dir
from familienarchiv.place.atlas import Pin, draw_svg
from familienarchiv.place.atlas.ground import FOLDER
from familienarchiv.place.atlas.labels import shorten
from familienarchiv.place.atlas.pins import path_through
from familienarchiv.place.atlas.plane import WORLD, decode, encode

LIFE = [
    Pin("Königsberg i. Pr.", 54.71, 20.51, numbers=(1, 3)),
    Pin("Bazancourt bei Reims", 49.37, 4.17, numbers=(2,)),
    Pin("Lübeck", 53.87, 10.69, numbers=(4,)),
]


def texts(svg):
    found = ElementTree.fromstring(svg).findall(".//{*}text")
    return {text.text: (float(text.get("x")), float(text.get("y"))) for text in found}


def test_a_life_is_drawn_with_its_wordings_numbers_towns_and_credit():
    drawn = texts(draw_svg(LIFE))

    assert {"Königsberg i. Pr.", "Bazancourt bei Reims", "1, 3", "2", "Prag", "Nordsee"} <= set(drawn)
    assert any("GeoNames" in text for text in drawn)
    (east, north), (west, south) = drawn["1, 3"], drawn["2"]
    assert 0 < west < east < 420
    assert 0 < north < south < 560


def test_the_ground_speaks_english_and_the_family_does_not():
    assert {"Prague", "North Sea", "Königsberg i. Pr."} <= set(texts(draw_svg(LIFE, language="en")))


def test_the_path_returns_to_a_place_with_two_numbers():
    assert [pin.label[:3] for pin in path_through(LIFE)] == ["Kön", "Baz", "Kön", "Lüb"]


def test_neighbours_share_one_mark():
    pins = [*LIFE, Pin("Travemünde", 53.96, 10.87, numbers=(5,))]

    assert {"4–5", "Lübeck, Travemünde"} <= set(texts(draw_svg(pins)))


@pytest.mark.parametrize(
    "pins",
    [
        [],
        [Pin("Pol", 90, 180)],
        [Pin("Auf See", -40, -20)],
        [Pin("Sydney", -33.9, 151.2), Pin("Lima", -12, -77)],
    ],
)
def test_any_pins_are_on_the_page(pins):
    assert {pin.label for pin in pins} <= set(texts(draw_svg(pins)))


def test_a_label_stays_text_in_the_book(tmp_path):
    (tmp_path / "map.svg").write_text(draw_svg([Pin('<a> & "#b"\x0b', 52, 9)]), "utf-8")
    (tmp_path / "page.typ").write_text('#image("map.svg")')
    # In a process of its own: another test holds that this one never loads Typst.
    options = "font_paths=sys.argv[1:], ignore_system_fonts=True"
    script = f"import sys, typst; typst.compile('page.typ', 'page.pdf', {options})"
    subprocess.run(
        [sys.executable, "-c", script, resource_dir() / "static/vendor/literata"], cwd=tmp_path, check=True
    )

    pdf = pypdfium2.PdfDocument(tmp_path / "page.pdf")

    assert '<a> & "#b"' in pdf[0].get_textpage().get_text_range()


@pytest.mark.parametrize(("numbers", "text"), [([], ""), ([5, 1, 4, 3], "1, 3–5"), ([1, 3, 5], "1, 3 …")])
def test_numbers_are_shortened(numbers, text):
    assert shorten(numbers) == text


@given(st.lists(st.tuples(st.integers(-500, WORLD), st.integers(-500, WORLD))))
def test_an_outline_is_read_as_it_was_written(points):
    assert decode(encode(points)) == points


def test_the_world_lists_every_sheet():
    listed = json.loads((FOLDER / "world.json").read_bytes())["sheets"]

    assert {*listed, "world"} == {path.stem for path in FOLDER.glob("*.json")}
