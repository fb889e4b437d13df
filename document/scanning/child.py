"""The child process of `isolated`. It imports only the decoder that it needs, to start quickly."""

import json
import resource
import signal
import sys
from contextlib import suppress
from typing import TYPE_CHECKING

from document.scanning.limits import MAX_PAGES, PDF, Fault, ScanError

if TYPE_CHECKING:
    from PIL.Image import Image

_MEMORY = 4 * 1024**3
_LIFETIME_SECONDS = 600


def count_pages(path: str, media_type: str) -> int:
    if media_type == PDF:
        from document.scanning import pdf

        count = pdf.count_pages(path)
    else:
        from document.scanning import images

        count = images.count_pages(path, media_type)
    if not 0 < count <= MAX_PAGES:
        raise ScanError(Fault.TOO_MANY_PAGES if count else Fault.DAMAGED)
    return count


def write_previews(path: str, media_type: str, index: int, folder: str) -> object:
    from document.scanning import images

    return images.write_previews(_image(path, media_type, index), folder)


def read_text_layer(path: str, index: int, rotation: int) -> object:
    from document.scanning import pdf

    return pdf.text_layer(path, index, rotation)


def recognise(path: str, media_type: str, index: int, rotation: int, model: str) -> object:
    from document.scanning import tesseract

    return tesseract.recognise(_image(path, media_type, index).rotate(-rotation, expand=True), model)


def _image(path: str, media_type: str, index: int) -> "Image":
    if media_type == PDF:
        from document.scanning import pdf

        return pdf.render(path, index)
    from document.scanning import images

    return images.decode(path, media_type, index)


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
