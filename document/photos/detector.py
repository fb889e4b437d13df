"""Finds where faces are. It knows nothing of whose they are. Runs in the child process."""

from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from document.photos import frames
from document.scanning.crop import Box

_MODEL = Path(__file__).with_name("weights") / "face_detection_yunet_2023mar.onnx"
#: The model sees faces of about 10 to 300 pixels: one size is for a crowd, the other for a close-up.
_SIDES = (1600, 400)
_SURE = 0.75
_STRIDE = 32


def find_faces(picture: Image.Image) -> list[Box]:
    """Of people who stand upright in the picture."""
    sides = {min(side, max(picture.size)) for side in _SIDES}
    scored = sorted((face for side in sides for face in _faces_at(picture, side)), reverse=True)
    found: list[Box] = []
    for _score, box in scored:
        if frames.is_valid(box) and not any(frames.is_same_face(box, other) for other in found):
            found.append(box)
    return found


def _faces_at(picture: Image.Image, side: int) -> list[tuple[float, Box]]:
    small = picture.convert("RGB")
    small.thumbnail((side, side))
    width, height = small.size
    blue_first = np.asarray(small)[..., ::-1]
    pixels = np.pad(blue_first, [(0, -height % _STRIDE), (0, -width % _STRIDE), (0, 0)])
    detector = cv2.FaceDetectorYN.create(str(_MODEL), "", (pixels.shape[1], pixels.shape[0]), _SURE)
    _count, rows = detector.detect(pixels)
    return [
        (float(score), frames.within_picture((x / width, y / height, (x + w) / width, (y + h) / height)))
        for x, y, w, h, *_landmarks, score in (() if rows is None else rows)
    ]
