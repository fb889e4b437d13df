"""Cuts a crop out of its picture and makes it a rectangle. Runs in the child process."""

import cv2
import numpy as np
from PIL import Image

from document.scanning import crop
from document.scanning.limits import PREVIEW_SIZES

_WHITE = (255, 255, 255)


def straightened(image: Image.Image, corners: crop.Corners, *, draft: bool = False) -> Image.Image:
    width, height = crop.straight_size(corners, image.size)
    scale = min(PREVIEW_SIZES["screen" if draft else "large"] / max(width, height), 1)
    width, height = max(round(width * scale), 1), max(round(height * scale), 1)
    # OpenCV counts from the middle of the first pixel.
    source = np.array(crop.points_of(corners)) * image.size - 0.5
    target = np.array(crop.points_of(None)) * (width, height) - 0.5
    matrix = cv2.getPerspectiveTransform(source.astype(np.float32), target.astype(np.float32))
    smoothing = cv2.INTER_LINEAR if draft else cv2.INTER_CUBIC
    pixels = cv2.warpPerspective(
        np.asarray(image), matrix, (width, height), flags=smoothing, borderValue=_WHITE
    )
    return Image.fromarray(pixels)
