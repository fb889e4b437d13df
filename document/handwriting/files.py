"""Where the models lie, and whether this computer can run them. Cheap enough for the web process."""

import hashlib
from importlib.util import find_spec
from pathlib import Path

SHIPPED = Path(__file__).with_name("weights")
FRONT, TOP, LANGUAGE = "front.onnx", "top.npz", "language.npz"
DETECTOR, BASE = "PP-OCRv6_det_small.onnx", "PP-OCRv6_rec_small.onnx"


def available() -> bool:
    """False where onnxruntime or OpenCV has no wheel."""
    return all(find_spec(name) for name in ("cv2", "onnxruntime", "rapidocr")) and packaged(DETECTOR).exists()


def packaged(name: str) -> Path:
    """A model in rapidocr's wheel. The package is never imported, since it would download what it lacks."""
    package = find_spec("rapidocr")
    if package is None or package.origin is None:
        raise ModuleNotFoundError(name="rapidocr")
    return Path(package.origin).with_name("models") / name


def fingerprint(folder: Path = SHIPPED) -> str:
    """Names the model. A learnt hand fits only the model that it was learnt on."""
    return hashlib.sha256((folder / FRONT).read_bytes()).hexdigest()[:16]
