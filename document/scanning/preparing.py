"""From a decoded page to its previews: cropped, straightened and judged. Runs in the child process."""

from pathlib import Path

from PIL import Image

from document.scanning import blank, images
from document.scanning.crop import Corners
from document.scanning.isolated import PreparedPage
from document.scanning.limits import PREVIEW_SIZES, UNCROPPED
from familienarchiv.base.pictures import Picture

_UNCROPPED_SIDE = 2048


def prepare(
    picture: Picture, folder: str, corners: Corners | None, *, seek_sheet: bool, draft: bool = False
) -> PreparedPage:
    """A `draft` has no large preview, and is made with an eye to speed."""
    image, proposal = picture.image, None
    if seek_sheet and not picture.cut_off:
        from document.scanning.sheet import find_sheet  # OpenCV takes a while to load.

        if sheet := find_sheet(image):
            corners, proposal = (sheet.corners, None) if sheet.sure else (None, sheet.corners)
    page = cropped(image, corners, draft=draft)
    if corners:
        _write(image, _UNCROPPED_SIDE, Path(folder, f"{UNCROPPED}.jpg"))
    is_blank = not picture.cut_off and blank.is_blank(page)
    width, height = _write_draft(page, folder) if draft else images.write_previews(page, folder)
    return PreparedPage(width, height, picture.cut_off, is_blank, corners, proposal)


def cropped(image: Image.Image, corners: Corners | None, *, draft: bool = False) -> Image.Image:
    if not corners:
        return image
    from document.scanning.straighten import straightened

    return straightened(image, corners, draft=draft)


def _write_draft(page: Image.Image, folder: str) -> tuple[int, int]:
    size = _write(page, PREVIEW_SIZES["screen"], Path(folder, "screen.jpg"))
    _write(page, PREVIEW_SIZES["thumbnail"], Path(folder, "thumbnail.jpg"))
    return size


def _write(image: Image.Image, side: int, path: Path) -> tuple[int, int]:
    """It shrinks `image` itself."""
    image.thumbnail((side, side), Image.Resampling.BILINEAR, reducing_gap=1)
    image.save(path, quality=86)
    return image.size
