"""A frame as people should see it: upright, in its true proportions and colours, without metadata."""

from contextlib import suppress
from typing import IO, NamedTuple

from PIL import Image
from PIL.ExifTags import Base as Tag

from familienarchiv.base.pictures import tiff, tones
from familienarchiv.base.pictures.frames import TooManyPixelsError, open_frame
from familienarchiv.base.pictures.loading import load
from familienarchiv.base.pictures.profiles import profile_of

_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_ON_ITS_SIDE = (5, 6, 7, 8)
#: A fax has dots up to about four times as high as wide. Beyond that the resolution is a mistake.
_MOST_STRETCH = 4.5


class Picture(NamedTuple):
    #: In mode L or RGB.
    image: Image.Image
    #: The file breaks off, and the image shows it as far as it goes.
    cut_off: bool = False


def decode(file: IO[bytes], index: int = 0, *, box: tuple[int, int], max_pixels: int) -> Picture:
    """No larger than `box`. On a damaged file, decoders raise almost anything."""
    frame = open_frame(file, index)
    stretch = _dot_height(frame)
    scale = min(max(box) / max(frame.size) * max(stretch, 1 / stretch), 1)
    draft = (max(round(frame.width * scale), 1), max(round(frame.height * scale), 1))
    frame.draft(None, draft)
    if frame.width * frame.height > max_pixels:
        raise TooManyPixelsError
    frame, cut_off = load(frame, file, draft)
    # Pillow turns a TIFF while it loads it.
    orientation = 1 if frame.format == "TIFF" else _orientation(frame)
    size = _true_size(frame.size, stretch, box[::-1] if orientation in _ON_ITS_SIDE else box)
    image, alpha = tones.eight_bits(frame)
    image = tones.in_srgb(_resized(image, size), profile_of(frame), frame.info.get("gamma"))
    if alpha:
        image = tones.on_white(image, _resized(alpha, size))
    if orientation in _TURNS:
        image = image.transpose(_TURNS[orientation])
    image.info = {}
    return Picture(image, cut_off)


def upright_size(file: IO[bytes]) -> tuple[int, int] | None:
    """Of the main image, in its own pixels. None for a file that is no picture."""
    with suppress(Exception):  # On a damaged file, decoders raise almost anything.
        frame = open_frame(file, 0)
        # Pillow gives a TIFF's size as it is once turned.
        is_sideways = frame.format != "TIFF" and _orientation(frame) in _ON_ITS_SIDE
        return (frame.height, frame.width) if is_sideways else frame.size
    return None


def _orientation(frame: Image.Image) -> int:
    with suppress(Exception):  # Broken EXIF data raises almost anything, and must not cost the picture.
        return int(frame.getexif().get(Tag.Orientation, 1))
    return 1


def _dot_height(frame: Image.Image) -> float:
    """In units of a dot's width, as the frame lies once it is loaded."""
    if frame.format == "TIFF":
        density = (tiff.tag(frame, Tag.XResolution), tiff.tag(frame, Tag.YResolution))
        if tiff.tag(frame, Tag.Orientation) in _ON_ITS_SIDE:
            density = (density[1], density[0])
    else:
        density = frame.info.get("dpi") or frame.info.get("aspect") or frame.info.get("jfif_density", (1, 1))
        if density == frame.size:  # Some programs write the picture's size in place of its resolution.
            return 1
    try:
        stretch = float(density[0]) / float(density[1])
    except (TypeError, ValueError, ZeroDivisionError):
        return 1
    believable = 1 / _MOST_STRETCH <= stretch <= _MOST_STRETCH
    return stretch if believable and abs(stretch - 1) > 0.01 else 1


def _true_size(size: tuple[int, int], stretch: float, box: tuple[int, ...]) -> tuple[int, int]:
    width, height = size[0] / min(stretch, 1), size[1] * max(stretch, 1)
    scale = min(box[0] / width, box[1] / height, 1)
    return max(round(width * scale), 1), max(round(height * scale), 1)


def _resized(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    return image.resize(size, Image.Resampling.LANCZOS, reducing_gap=2)
