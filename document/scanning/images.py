"""Image files to previews. Runs in the child process."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from PIL import Image

from document.scanning.limits import MAX_MEGAPIXELS, MAX_PAGES, PREVIEW_SIZES, Fault, ScanError
from familienarchiv.base import pictures

Image.MAX_IMAGE_PIXELS = None  # We hold our own limit.

_LARGEST = PREVIEW_SIZES["large"]
_SMALLEST_DRAFT = 1400
_MAX_PIXELS = MAX_MEGAPIXELS * 1_000_000


def page_indexes(path: str) -> list[int]:
    with _opened(path) as file:
        frames = pictures.page_frames(file, at_most=MAX_PAGES + 1)
    if any(frame.pixels > _MAX_PIXELS for frame in frames):
        raise ScanError(Fault.TOO_MANY_PIXELS)
    return [frame.index_in_file for frame in frames]


def count_pages(path: str, media_type: str) -> int:
    return len(page_indexes(path))


def picture(path: str, index: int) -> pictures.Picture:
    """The page upright, in grey or sRGB, and no larger than the largest preview."""
    with _opened(path) as file:
        return pictures.decode(file, index, box=(_LARGEST, _LARGEST), max_pixels=_MAX_PIXELS)


def reduced_photo(path: str) -> tuple[pictures.Picture, bool]:
    """A large JPEG at a half, a quarter or an eighth, which decodes quickly. Also whether it was large."""
    with _opened(path) as file:
        full = max(Image.open(file, formats=["JPEG"]).size)
        side = next((full // part for part in (8, 4, 2) if full // part >= _SMALLEST_DRAFT), None)
        box = (side or _LARGEST, side or _LARGEST)
        return pictures.decode(file, box=box, max_pixels=_MAX_PIXELS), side is not None


def decode(path: str, media_type: str, index: int) -> Image.Image:
    return picture(path, index).image


def write_previews(image: Image.Image, folder: str) -> tuple[int, int]:
    image.info.clear()  # Previews carry no camera, place or comment.
    image.thumbnail((_LARGEST, _LARGEST))
    size = image.size
    for name, side in PREVIEW_SIZES.items():
        image.thumbnail((side, side), Image.Resampling.LANCZOS)
        image.save(Path(folder, f"{name}.jpg"), quality=86, progressive=True)
    return size


@contextmanager
def _opened(path: str) -> Iterator[IO[bytes]]:
    try:
        with Path(path).open("rb") as file:
            yield file
    except pictures.TooManyPixelsError as error:
        raise ScanError(Fault.TOO_MANY_PIXELS) from error
    except pictures.UnusualSamplesError as error:
        raise ScanError(Fault.UNUSUAL_COLOURS) from error
