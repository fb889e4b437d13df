"""Each odd file shows the same page: 80 × 120, light grey, with a black top left corner."""

import io
import random
import struct

import pytest
from PIL import Image, ImageCms, PngImagePlugin

from familienarchiv.base import pictures
from familienarchiv.base.pictures.profiles import ADOBE_RGB, DISPLAY_P3
from person.portraits import portrait_file
from tests.document.scan_files import dark_corner, grey_frame, marked, saved, tiff
from tests.support import raises_code

PAGE = marked(shade=200).convert("L")
SUBFILE, OLD_SUBFILE, BITS, COLOURS, ORIENTATION, SAMPLES = 254, 255, 258, 262, 274, 277
ACROSS, DOWN, PLANES, PAGE_NUMBER, EXTRA, NUMBERS = 282, 283, 284, 297, 338, 339
#: How a page has to be stored for each orientation to set it upright.
STORED = {2: "FLIP_LEFT_RIGHT", 3: "ROTATE_180", 4: "FLIP_TOP_BOTTOM", 5: "TRANSPOSE", 6: "ROTATE_90"}
STORED |= {7: "TRANSVERSE", 8: "ROTATE_270"}


def decoded(content, index=0):
    return pictures.decode(io.BytesIO(content), index, box=(4096, 4096), max_pixels=10**7)


def pages(content):
    return [decoded(content, frame.index_in_file) for frame in pictures.page_frames(io.BytesIO(content), 9)]


def as_portrait(content):
    return Image.open(portrait_file(io.BytesIO(content)))


def assert_is_the_page(image):
    assert image.size == (80, 120)
    assert dark_corner(image) == "top left"
    assert image.convert("L").getpixel((50, 80)) == pytest.approx(200, abs=4)


def deep(code, samples, tags, order="<"):
    """`samples` gives those of one pixel, from its brightness between 0 and 1."""
    pixels = [samples(value / 255) for value in PAGE.tobytes()]
    count = len(pixels[0])
    runs = zip(*pixels, strict=True) if PLANES in tags else [[one for pixel in pixels for one in pixel]]
    planes = [struct.pack(f"{order}{len(run)}{code}", *run) for run in runs]
    tags = {BITS: (8 * struct.calcsize(code),) * count, SAMPLES: count, **tags}
    return tiff((80, 120, planes, tags), order=order)


def sixteen(brightness):
    return round(brightness * 65535)


def exif(tags):
    data = Image.Exif()
    data.update(tags)
    return data.tobytes()


def turned(orientation, image=PAGE):
    return image.transpose(Image.Transpose[STORED[orientation]])


def half_transparent_palette():
    image = PAGE.point(lambda value: value > 0).convert("P")
    image.putpalette([0] * 6)
    return saved(image, transparency=bytes([255, 55]))


def linear_png():
    info = PngImagePlugin.PngInfo()
    info.add(b"gAMA", struct.pack(">I", 100_000))
    return saved(PAGE.point(lambda value: round(255 * (value / 255) ** 2.2)), pnginfo=info)


def linear_grey_profile():
    """Made from an RGB profile by renaming: its first curve becomes the grey one, with a gamma of 1."""
    profile = ADOBE_RGB.replace(b"RGB ", b"GRAY").replace(b"rTRC", b"kTRC")
    return profile.replace(struct.pack(">i", 563 * 256), struct.pack(">i", 65536))


ODD = {
    "grey and alpha, 16 bits": lambda: deep("H", lambda v: (sixteen(v), 65535), {EXTRA: 2}),
    "the same, big-endian": lambda: deep("H", lambda v: (0, sixteen(1 - v)), {EXTRA: 2}, ">"),
    "grey and infrared": lambda: deep("H", lambda v: (sixteen(v), 0), {EXTRA: 0}),
    "grey and alpha in planes": lambda: deep("B", lambda v: (round(v * 255), 255), {EXTRA: 2, PLANES: 2}),
    "16-bit RGB in planes": lambda: deep("H", lambda v: (sixteen(v) & 0xFF00,) * 3, {COLOURS: 2, PLANES: 2}),
    "white is zero, big-endian": lambda: deep("H", lambda v: (sixteen(1 - v),), {COLOURS: 0}, ">"),
    "12 bits in 16": lambda: deep("H", lambda v: (round(v * 4095),), {}),
    "signed": lambda: deep("h", lambda v: (sixteen(v) - 32768,), {NUMBERS: 2}),
    "32 bits": lambda: deep("I", lambda v: (sixteen(v) * 65537,), {}),
    "float": lambda: deep("f", lambda v: (v,), {NUMBERS: 3}),
    "double, big-endian": lambda: deep("d", lambda v: (v,), {NUMBERS: 3}, ">"),
    "CMYK TIFF": lambda: saved(PAGE.convert("CMYK"), "TIFF"),
    "CMYK JPEG": lambda: saved(PAGE.convert("CMYK"), "JPEG"),
    "Lab": lambda: saved(PAGE.convert("RGB").convert("LAB"), "TIFF"),
    "palette with transparency": half_transparent_palette,
    "linear PNG": linear_png,
    "grey profile": lambda: saved(
        PAGE.point(lambda value: 147 if value else 0), "TIFF", icc_profile=linear_grey_profile()
    ),
    "broken profile": lambda: saved(PAGE.convert("RGB"), "JPEG", icc_profile=b"kein Profil"),
    "broken EXIF": lambda: saved(PAGE, "JPEG", exif=b"Exif\0\0kaputt kaputt"),
    "fax": lambda: saved(PAGE.resize((80, 60)), "TIFF", dpi=(200, 100)),
    "fax on its side": lambda: tiff(
        grey_frame(turned(6, PAGE.resize((80, 60))), {ORIENTATION: 6, ACROSS: 100.0, DOWN: 200.0})
    ),
    "narrow JPEG on its side": lambda: saved(
        turned(8, PAGE.resize((40, 120))), "JPEG", dpi=(300, 150), exif=exif({ORIENTATION: 8})
    ),
    "flat PNG": lambda: saved(PAGE.resize((80, 60)), dpi=(254, 127)),
    "senseless resolution": lambda: saved(PAGE, "TIFF", dpi=(300, 1)),
    "size for resolution": lambda: saved(PAGE, "JPEG", dpi=(80, 120)),
    "no end marker": lambda: saved(PAGE, "JPEG")[:-2],
    "no end marker, progressive": lambda: saved(PAGE, "JPEG", progressive=True)[:-2],
    "half an end marker": lambda: saved(PAGE, "JPEG")[:-1],
    "PNG without its last chunk": lambda: saved(PAGE)[:-12],
    "thumbnail first": lambda: tiff(grey_frame(PAGE.resize((8, 12)), {SUBFILE: 1}), grey_frame(PAGE)),
    "thumbnails and a mask after": lambda: tiff(
        grey_frame(PAGE), *(grey_frame(PAGE, tags) for tags in ({SUBFILE: 1}, {OLD_SUBFILE: 2}, {SUBFILE: 4}))
    ),
    "only page marked as thumbnail": lambda: tiff(grey_frame(PAGE, {SUBFILE: 1})),
    "phone photo with depth map": lambda: saved(PAGE, "MPO", save_all=True, append_images=[turned(3)]),
    "animation": lambda: saved(PAGE, "WEBP", save_all=True, append_images=[turned(3)]),
}


@pytest.mark.parametrize("name", ODD)
def test_an_odd_file_is_one_right_page_and_the_same_portrait(name):
    content = ODD[name]()
    [page] = pages(content)
    assert_is_the_page(page.image)
    assert (page.cut_off, page.image.info) == (False, {})
    assert_is_the_page(as_portrait(content))


@pytest.mark.parametrize("orientation", STORED)
@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "HEIF", "TIFF"])
def test_every_orientation_is_followed(kind, orientation, tmp_path):
    path = tmp_path / "scan"
    path.write_bytes(saved(turned(orientation), kind, exif=exif({ORIENTATION: orientation})))
    with path.open("rb") as file:
        assert_is_the_page(pictures.decode(file, box=(80, 120), max_pixels=10**7).image)


def test_a_fax_in_one_bit_gets_its_true_height():
    content = saved(marked((204, 98)).convert("1"), "TIFF", compression="group3", dpi=(204, 98))
    assert decoded(content).image.size == (204, 204)


def test_each_frame_has_its_own_orientation_and_resolution():
    content = tiff(
        grey_frame(turned(6), {ORIENTATION: 6}),
        grey_frame(PAGE.resize((80, 60)), {ACROSS: 200.0, DOWN: 100.0}),
        grey_frame(PAGE),
        grey_frame(turned(3), {ORIENTATION: 3}),
    )
    found = pages(content)
    assert len(found) == 4
    for page in found:
        assert_is_the_page(page.image)


def test_frames_come_in_the_order_of_their_page_numbers_and_a_heic_begins_with_its_main_image():
    def widths(content):
        return [page.image.width for page in pages(content)]

    def numbered(*numbers):
        return tiff(*(grey_frame(marked((10 + i, 10)), {PAGE_NUMBER: (n, 3)}) for i, n in enumerate(numbers)))

    assert widths(numbered(2, 0, 1)) == [11, 12, 10]
    assert widths(numbered(1, 0, 0)) == [10, 11, 12]
    others = {"save_all": True, "append_images": [marked((96, 64)), marked((128, 64))]}
    assert widths(saved(marked((64, 64)), "HEIF", **others, primary_index=1)) == [96, 64, 128]


RED = Image.new("RGB", (64, 64), (171, 60, 50))


@pytest.mark.parametrize(
    "make",
    [
        *(
            lambda kind=kind: saved(RED, kind, icc_profile=ADOBE_RGB)
            for kind in ("JPEG", "TIFF", "WEBP", "HEIF")
        ),
        lambda: saved(RED.quantize(2), icc_profile=ADOBE_RGB),
        lambda: saved(RED.convert("RGBA"), icc_profile=ADOBE_RGB),
        lambda: saved(RED, "JPEG", exif=exif({0x8769: {0xA001: 0xFFFF, 0xA005: {1: "R03"}}})),
    ],
)
def test_adobe_rgb_is_turned_into_srgb(make):
    for image in (decoded(make()).image, as_portrait(make())):
        assert image.getpixel((9, 9)) == pytest.approx((198, 57, 45), abs=3)


def test_display_p3_has_its_published_red():
    """CSS Color 4 gives sRGB's red as color(display-p3 0.9175 0.2003 0.1386)."""
    red = Image.new("RGB", (64, 64), (234, 51, 35))
    for content in (saved(red, icc_profile=DISPLAY_P3), saved(red, "HEIF", color_primaries=12, quality=-1)):
        assert decoded(content).image.getpixel((9, 9)) == pytest.approx((255, 0, 0), abs=8)


def test_a_frame_does_not_inherit_the_profile_of_the_one_before():
    second = RED.copy()
    second.encoderinfo = {"icc_profile": None}
    content = saved(RED, "TIFF", icc_profile=ADOBE_RGB, save_all=True, append_images=[second])
    assert [round(page.image.getpixel((9, 9))[0], -1) for page in pages(content)] == [200, 170]
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    assert decoded(saved(RED, icc_profile=srgb)).image.getpixel((9, 9)) == (171, 60, 50)


def grainy():
    image = PAGE.copy()
    image.paste(Image.frombytes("L", (20, 120), random.Random(1).randbytes(2400)), (55, 0))
    return image


@pytest.mark.parametrize(
    "content",
    [
        saved(grainy(), "JPEG"),
        saved(grainy(), "JPEG", progressive=True),
        saved(grainy()),
        tiff(grey_frame(grainy())),
    ],
    ids=["jpeg", "progressive", "png", "tiff"],
)
def test_what_is_cut_off_is_shown_as_far_as_it_goes(content):
    for length in range(len(content) // 2, len(content) * 7 // 8, 37):
        picture = decoded(content[:length])
        assert (picture.cut_off, picture.image.size) == (True, (80, 120)), length
        assert picture.image.getpixel((8, 8)) < 20 < 180 < picture.image.getpixel((44, 8))
    with raises_code("VALIDATION_ERROR"):
        as_portrait(content[:length])


def test_a_jpeg_whose_end_was_filled_with_zeros_is_cut_off():
    content = saved(grainy(), "JPEG")
    assert decoded(content[: len(content) // 2].ljust(len(content) * 9, b"\0")).cut_off


@pytest.mark.filterwarnings("ignore:Corrupt EXIF")
def test_a_page_that_cannot_be_read_does_not_vanish():
    content = tiff(grey_frame(PAGE), grey_frame(PAGE))
    assert len(pictures.page_frames(io.BytesIO(content[:9000]), 9)) == 2
    with pytest.raises(pictures.UnusualSamplesError):
        decoded(deep("f", lambda v: (v,) * 3, {COLOURS: 2, NUMBERS: (3, 3, 3)}))
