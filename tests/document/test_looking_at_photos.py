"""What is found in a picture file: faces, the frames of photo programs, and prints on a scanner."""

import io

import pytest
from PIL import Image, ImageFilter, ImageOps

from document.photos import frames
from document.photos.detector import find_faces
from document.photos.prints import find_prints
from document.photos.xmp import frames_in_file, read_frames
from document.scanning import crop
from familienarchiv.base import pictures
from tests.document.faces import (
    BLUE,
    FACE,
    RED,
    astronaut,
    colour_within,
    flatbed,
    group_photo,
    microsoft,
    packet,
    patches,
    working_group,
)
from tests.document.photos import letter, photo_of
from tests.document.scan_files import saved


def test_a_real_face_is_found_fresh_or_faded_and_close_up():
    faded = ImageOps.colorize(astronaut().convert("L").filter(ImageFilter.GaussianBlur(1.5)), "#877", "#edc")
    for picture in (astronaut(), faded, astronaut().resize((2400, 2400))):
        [found] = find_faces(picture)
        assert found == pytest.approx(FACE, abs=0.04)


def test_small_faces_in_a_crowd_are_found_and_none_in_a_letter():
    crowd = Image.new("RGB", (1500, 1024))
    for top in range(0, 1024, 256):
        crowd.paste(group_photo(10).reduce(2), (0, top))
    assert len(find_faces(crowd)) == 40
    assert find_faces(letter()) == []


def read(content):
    upright = pictures.decode(io.BytesIO(content), box=(999, 999), max_pixels=10**7).image
    found = frames_in_file(io.BytesIO(content), 0, upright.size)
    return {region.name: colour_within(upright, region.box) for region in found}


def oriented(orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    return exif.tobytes()


@pytest.mark.parametrize("orientation", range(1, 9))
def test_frames_of_both_schemas_stay_on_their_faces_in_every_orientation(orientation):
    regions = [("Jürgen Weiß", RED), ("Anna", BLUE)]
    for body in (working_group(*regions), working_group(*regions, elements=True), microsoft(*regions)):
        content = saved(patches(), "JPEG", xmp=packet(body), exif=oriented(orientation))
        assert read(content) == {"Jürgen Weiß": "red", "Anna": "blue"}


@pytest.mark.parametrize("kind", ["WEBP", "HEIF", "TIFF"])
def test_frames_in_other_formats(kind):
    xmp = packet(working_group(("Anna", RED)))
    options = {"tiffinfo": {700: xmp, 0x0112: 6}} if kind == "TIFF" else {"xmp": xmp, "exif": oriented(6)}
    assert read(saved(patches(), kind, **options)) == {"Anna": "red"}


def test_frames_that_a_program_drew_on_the_upright_picture():
    body = working_group(("Anna", frames.turned(RED, 90)), size=(200, 300))
    assert read(saved(patches(), "JPEG", xmp=packet(body), exif=oriented(6))) == {"Anna": "red"}


def test_a_face_in_both_schemas_comes_once_and_what_is_no_face_not_at_all():
    both = packet(working_group(("", RED)) + microsoft(("Anna", RED)) + working_group(("Anna", RED)))
    assert [region.name for region in read_frames(both, 1, (3, 2))] == ["Anna"]
    bomb = b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'
    odd = [("nan", (float("nan"),) * 4), ("draußen", (2, 2, 3, 3)), ("Punkt", (0.5,) * 4)]
    for broken in (
        b"",
        both[:400],
        bomb,
        packet(working_group(("Bello", RED), kind="Pet") + microsoft(*odd)),
    ):
        assert read_frames(broken, 1, (3, 2)) == []


@pytest.mark.parametrize("lid", [(250, 250, 250), (20, 20, 22), (150, 160, 170)])
def test_prints_that_lie_apart_are_found_in_reading_order(lid):
    found = find_prints(flatbed([(660, 40, -6), (0, 70, 0), (300, 900, 80)], lid))
    sizes = [sorted(crop.straight_size(corners, (1240, 1754))) for corners in found]
    assert sizes == [pytest.approx([332, 472], abs=12)] * 3
    assert [round(min(corners[::2]), 1) for corners in found] == [0, 0.5, 0.2]


def test_one_picture_is_never_taken_for_several():
    for picture in (flatbed([(300, 300, 4)]), astronaut(), group_photo(), letter(), photo_of(letter())[0]):
        assert find_prints(picture) == []
