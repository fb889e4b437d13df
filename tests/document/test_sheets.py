"""Finding the sheet, the geometry of a crop, and blank pages."""

import uuid

import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageOps

from document import stacks
from document.scanning import crop, jpeg, skew
from document.scanning.blank import is_blank
from document.scanning.sheet import find_sheet
from document.scanning.straighten import straightened
from document.transcript.blocks import Region
from document.transcript.layout import Line
from tests.document.photos import TABLES, letter, photo_of, table
from tests.document.scan_files import edges, saved
from tests.support import SHARED, needs_shared

SIZE = (840, 1120)
SLANTED = [0.2, 0.1, 0.8, 0.2, 0.9, 0.9, 0.1, 0.8]


@pytest.mark.parametrize(
    ("ground", "degrees", "slant"),
    list(zip(TABLES, (0, 3, -7, 11, 15, -15, 5), (0, 10, 25, 0, 20, 15, 12), strict=True)),
)
def test_a_sheet_is_found_on_any_table_and_gets_its_true_shape(ground, degrees, slant):
    photo, corners = photo_of(letter(), ground, degrees=degrees, slant=slant, size=SIZE)
    sheet = find_sheet(photo)
    assert sheet.sure
    assert sheet.corners == pytest.approx(corners, abs=0.004)
    page = straightened(photo, sheet.corners)
    assert page.width / page.height == pytest.approx(840 / 1188, rel=0.03)
    assert skew.slant_of(page) == pytest.approx(0, abs=0.3)


def test_a_sheet_that_runs_out_of_the_picture_is_only_proposed():
    photo, _ = photo_of(letter(), fill=1, degrees=8, size=SIZE)
    sheet = find_sheet(photo)
    assert not sheet.sure
    assert skew.slant_of(straightened(photo, sheet.corners)) == pytest.approx(0, abs=1.5)


@pytest.mark.parametrize("ink", [(30, 30, 60), (175, 175, 175)], ids=["ink", "pencil"])
def test_a_second_sheet_is_never_cropped_away_unasked(ink):
    ground = table(TABLES["walnut"], SIZE)
    ground.paste(letter(ink=ink).crop((60, 110, 800, 300)), (40, 10))
    photo, _ = photo_of(letter(), ground, fill=0.55, size=SIZE)
    assert find_sheet(photo).sure is False


def test_a_label_on_a_written_page_is_not_taken_for_the_sheet():
    page = letter(SIZE, paper=(190, 160, 110))
    photo, _ = photo_of(letter(lines=3), page, fill=0.5, slant=0, size=SIZE)
    assert find_sheet(photo).sure is False


def test_a_flat_scan_is_left_alone_also_on_a_black_lid():
    assert find_sheet(letter()) is None
    assert find_sheet(ImageOps.expand(letter(), 40, "black")) is None


@needs_shared
def test_real_scans_lose_nothing():
    scans = [path for path in (SHARED / "data/scans").iterdir() if path.suffix in (".jpg", ".png")]
    assert len(scans) >= 4
    for path in scans:
        sheet = find_sheet(Image.open(path).convert("RGB"))
        assert not (sheet and sheet.sure), path.name


def test_slanted_writing_is_read_level_and_its_lines_keep_their_places():
    page = letter()
    ImageDraw.Draw(page).rectangle((700, 1000, 720, 1020), fill="red")
    page = page.rotate(-9, Image.Resampling.BICUBIC, fillcolor="white")

    def red_spot(image):
        red, green, _ = image.split()
        mask = Image.composite(red, Image.new("L", image.size), green.point(lambda value: 255 * (value < 20)))
        left, top, right, bottom = mask.point(lambda value: value > 200).getbbox()
        return Line("rot", left / image.width, top / image.height, right / image.width, bottom / image.height)

    slants = []
    [line] = skew.read_level(page, lambda level: slants.append(skew.slant_of(level)) or [red_spot(level)])
    assert slants == [pytest.approx(0, abs=0.3)]
    assert line[1:5] == pytest.approx(red_spot(page)[1:5], abs=0.005)


def test_blank_pages_may_have_holes_dust_and_a_shadow_of_the_other_side():
    back = ImageOps.mirror(letter(ink=(222, 218, 208))).filter(ImageFilter.GaussianBlur(1))
    draw = ImageDraw.Draw(back)
    for top in (420, 740):
        draw.ellipse((34, top, 58, top + 24), fill="black")
    draw.ellipse((400, 500, 403, 503), fill="black")
    assert is_blank(back)
    assert is_blank(Image.new("RGB", SIZE, (240, 220, 90)))

    draw.text((500, 900), "Dein Karl", fill=(160, 160, 160), font_size=30)
    assert not is_blank(back)
    assert not is_blank(Image.new("RGB", SIZE, (20, 20, 30)))


@pytest.mark.parametrize(
    ("stack", "starts"),
    [("xx.x.xx", {4, 6}), (".x..", set()), ("x.xx..x...xx", {7, 11}), ("xxx", set())],
)
def test_blank_sheets_divide_a_stack_but_blank_backs_do_not(stack, starts):
    dividers = stacks.dividers([page == "." for page in stack])
    assert stacks.starts_after(dividers, len(stack)) == starts


@pytest.mark.parametrize(
    "corners",
    [
        [0.8, 0.2, 0.2, 0.1, 0.1, 0.8, 0.9, 0.9],
        [0, 0, 1, 0, 0, 1, 1, 1],
        [0, 0, 1, 0, 0.3, 0.3, 0, 1],
        [0.5] * 8,
        [0, 0, 9, 0, 1, 1, 0, 1],
        [float("nan")] * 8,
        [0, 0, 1, 0],
    ],
)
def test_corners_must_make_a_sheet(corners):
    assert crop.is_valid(SLANTED)
    assert not crop.is_valid(corners)


def test_regions_and_lines_follow_a_crop():
    right_half, region = [0.5, 0, 1, 0, 1, 1, 0.5, 1], Region(uuid.uuid4(), 0.6, 0.1, 0.9, 0.2)
    assert edges(crop.moved_region(region, None, right_half)) == (0.2, 0.1, 0.8, 0.2)
    assert edges(crop.moved_region(region, SLANTED, SLANTED)) == edges(region)
    assert edges(crop.moved_region(region, None, [0, 0, 0.5, 0, 0.5, 1, 0, 1])) == (0.99, 0.1, 1, 0.2)
    assert crop.turned(crop.turned(SLANTED, 90), -90) == SLANTED

    lines = [Line("oben", 0.1, 0.1, 0.4, 0.2), Line("unten", 0.1, 0.6, 0.4, 0.7)]
    [kept] = crop.lines_within(lines, right_half, rotation=90)
    assert kept[:5] == pytest.approx(("unten", 0.1, 0.2, 0.4, 0.4))


def test_a_jpeg_header_gives_its_size_or_leaves_the_verdict_to_the_decoder(tmp_path):
    path, content = tmp_path / "a.jpg", saved(letter((60, 90)), "JPEG", progressive=True, comment="x" * 900)
    for end in range(content.index(b"\xff\xda")):
        path.write_bytes(content[:end])
        assert jpeg.pixels_in(path) is None
    path.write_bytes(content)
    assert jpeg.pixels_in(path) == 60 * 90
