"""The child process of `isolated`. It imports only the decoder that it needs, to start quickly."""

import json
import os
import resource
import signal
import sys
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from document.scanning.limits import MAX_PAGES, PDF, Fault, ScanError

if TYPE_CHECKING:
    from document.scanning.crop import Corners
    from familienarchiv.base.pictures import Picture

_MEMORY = 4 * 1024**3
_LIFETIME_SECONDS = 600


def page_indexes(path: str, media_type: str) -> list[int]:
    if media_type == PDF:
        from document.scanning import pdf

        indexes = list(range(min(pdf.count_pages(path), MAX_PAGES + 1)))
    else:
        from document.scanning import images

        indexes = images.page_indexes(path)
    if not 0 < len(indexes) <= MAX_PAGES:
        raise ScanError(Fault.TOO_MANY_PAGES if indexes else Fault.DAMAGED)
    return indexes


def count_pages(path: str, media_type: str) -> int:
    return len(page_indexes(path, media_type))


def prepare_page(
    path: str, media_type: str, index: int, folder: str, corners: "Corners | None" = None, seek: bool = False
) -> tuple[object, ...]:
    from document.scanning.preparing import prepare

    # A PDF comes from a scanner, or from an app that has cropped its pages.
    return prepare(_picture(path, media_type, index), folder, corners, seek_sheet=seek and media_type != PDF)


def draft_photos(paths: list[str], folders: list[str]) -> list[object]:
    from document.scanning import images
    from document.scanning.preparing import prepare

    drafts: list[object] = []
    for path, folder in zip(paths, folders, strict=True):
        try:
            picture, is_reduced = images.reduced_photo(path)
            drafts.append(prepare(picture, folder, None, seek_sheet=True, draft=is_reduced))
        except Exception:  # `prepare_page` will name the cause.
            drafts.append(None)
    return drafts


def write_previews(path: str, media_type: str, index: int, folder: str) -> object:
    return prepare_page(path, media_type, index, folder)[:2]


def read_text_layer(path: str, index: int, rotation: int) -> object:
    from document.scanning import pdf

    return pdf.text_layer(path, index, rotation)


def recognise(
    path: str, media_type: str, index: int, rotation: int, model: str, corners: "Corners | None" = None
) -> object:
    from document.scanning import tesseract

    page = _picture(path, media_type, index, corners).image.rotate(-rotation, expand=True)
    try:
        from document.scanning.skew import read_level
    except ImportError:  # OpenCV has no wheel for this computer.
        return tesseract.recognise(page, model)
    return read_level(page, lambda level: tesseract.recognise(level, model))


def read_page(
    path: str, media_type: str, index: int, rotation: int, corners: "Corners | None", folder: str
) -> object:
    # Each thread of these libraries would reserve memory, and the reader has threads of its own.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OPENCV_FOR_THREADS_NUM="1")
    page = _picture(path, media_type, index, corners).image.convert("L").rotate(-rotation, expand=True)

    from document.handwriting.hand import UnusableHandError
    from document.handwriting.reader import Reader
    from document.scanning.page_text import HAND_FILE, PREFERRED_FILE

    preferred = json.loads(Path(folder, PREFERRED_FILE).read_text())
    try:
        reader = Reader(preferred=preferred, hand=Path(folder, HAND_FILE).read_bytes())
    except UnusableHandError:
        reader = Reader(preferred=preferred)
    return asdict(reader.read(page))


def examine_photo(path: str, media_type: str, index: int, rotation: int, corners: "Corners | None") -> object:
    from document.photos import detector, frames, prints, xmp
    from document.scanning.preparing import cropped

    whole = _whole_picture(path, media_type, index).image
    with Path(path).open("rb") as file:
        in_file = [] if media_type == PDF else xmp.frames_in_file(file, index, whole.size)
    seen = detector.find_faces(cropped(whole, corners).rotate(-rotation, expand=True))
    faces = [frames.on_picture(box, corners, rotation) for box in seen]
    return in_file, faces, [] if corners else prints.find_prints(whole)


def _picture(path: str, media_type: str, index: int, corners: "Corners | None" = None) -> "Picture":
    from document.scanning.preparing import cropped

    whole = _whole_picture(path, media_type, index)
    return whole._replace(image=cropped(whole.image, corners))


def _whole_picture(path: str, media_type: str, index: int) -> "Picture":
    from document.scanning import images
    from familienarchiv.base.pictures import Picture

    if media_type == PDF:
        from document.scanning import pdf

        return Picture(pdf.render(path, index))
    return images.picture(path, index)


def _answer(function: str, arguments: list[object]) -> dict[str, object]:
    try:
        return {"result": globals()[function](*arguments)}
    except ScanError as error:
        return {"fault": error.fault}
    except MemoryError:
        return {"fault": Fault.TOO_DEMANDING}
    except Exception:  # Decoders raise almost anything on a damaged file.
        return {"fault": Fault.DAMAGED}


if __name__ == "__main__":
    signal.alarm(_LIFETIME_SECONDS)  # In case the parent is killed and cannot end this process.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError, OSError):  # macOS has no such limit.
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    print("\n" + json.dumps(_answer(sys.argv[1], json.loads(sys.argv[2]))))
