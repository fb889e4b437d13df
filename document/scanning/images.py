"""Image files to previews. Runs in the child process."""

import io
import itertools
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PIL import Image, ImageCms, ImageOps, ImageSequence, TiffImagePlugin

from document.scanning.limits import MAX_MEGAPIXELS, MAX_PAGES, PREVIEW_SIZES, Fault, ScanError

Image.MAX_IMAGE_PIXELS = None  # `_pages` holds our own limit.

_LARGEST = PREVIEW_SIZES["large"]
_TIFF_SUBFILE_TYPE, _REDUCED_COPY = 254, 1
_TIFF_PHOTOMETRIC, _WHITE_IS_ZERO = 262, 0


def count_pages(path: str, media_type: str) -> int:
    return sum(1 for _ in itertools.islice(_pages(path, media_type), MAX_PAGES + 1))


def decode(path: str, media_type: str, index: int) -> Image.Image:
    """The page upright, in grey or sRGB, and no larger than the largest preview."""
    image = next(itertools.islice(_pages(path, media_type), index, None))
    profile = image.info.get("icc_profile")
    if (scale := _LARGEST / max(image.size)) < 1:
        image.draft(None, (max(1, int(image.width * scale)), max(1, int(image.height * scale))))
    ImageOps.exif_transpose(image, in_place=True)
    image = _eight_bits(image)
    image.thumbnail((_LARGEST, _LARGEST), Image.Resampling.LANCZOS)
    if image.mode in ("RGBA", "LA"):
        paper = Image.new(image.mode[:-1], image.size, "white")
        paper.paste(image, mask=image.getchannel("A"))
        image = paper
    if profile and image.mode != "L":
        with suppress(ImageCms.PyCMSError, OSError):
            source, target = ImageCms.ImageCmsProfile(io.BytesIO(profile)), ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, source, target, outputMode="RGB") or image
    return image if image.mode in ("L", "RGB") else image.convert("RGB")


def write_previews(image: Image.Image, folder: str) -> tuple[int, int]:
    image.info.clear()  # Previews carry no camera, place or comment.
    image.thumbnail((_LARGEST, _LARGEST))
    size = image.size
    for name, side in PREVIEW_SIZES.items():
        image.thumbnail((side, side), Image.Resampling.LANCZOS)
        image.save(Path(folder, f"{name}.jpg"), quality=86, progressive=True)
    return size


def _pages(path: str, media_type: str) -> Iterator[Image.Image]:
    if media_type == "image/heic":
        import pillow_heif

        pillow_heif.register_heif_opener()
    image = Image.open(path)
    # Further frames in other formats are animations, depth maps and previews, not pages.
    frames = ImageSequence.Iterator(image) if image.format == "TIFF" else [image]
    for number, frame in enumerate(frames):
        if number and _tiff_tag(frame, _TIFF_SUBFILE_TYPE, 0) & _REDUCED_COPY:
            continue
        if frame.width * frame.height > MAX_MEGAPIXELS * 1_000_000:
            raise ScanError(Fault.TOO_MANY_PIXELS)
        yield frame


def _tiff_tag(image: Image.Image, tag: int, default: int) -> int:
    return (
        int(image.tag_v2.get(tag, default)) if isinstance(image, TiffImagePlugin.TiffImageFile) else default
    )


def _eight_bits(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I") or image.mode == "F":
        inverted = _tiff_tag(image, _TIFF_PHOTOMETRIC, 1) == _WHITE_IS_ZERO
        # Pillow's own conversion cuts off at 255, which makes a 16-bit page white.
        deep = image if image.mode == "F" else image.convert("I")
        brightest = deep.getextrema()[1]
        assert not isinstance(brightest, tuple)
        white = next((top for top in (1, 255, 4095, 65535) if brightest <= top), brightest)
        deep.thumbnail((_LARGEST, _LARGEST), Image.Resampling.BOX)
        grey = deep.point(lambda value: value * (255 / white)).convert("L")
        return ImageOps.invert(grey) if inverted else grey
    if image.has_transparency_data:
        return image if image.mode in ("RGBA", "LA") else image.convert("RGBA")
    if image.mode in ("L", "RGB", "CMYK"):
        return image
    return image.convert("L" if image.mode == "1" else "RGB")
