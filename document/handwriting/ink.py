"""A line's picture as the model sees it: the paper made even, and faint pencil as dark as ink."""

import cv2
import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]
Floats = NDArray[np.float32]

HEIGHT = 48
MAX_WIDTH = 2400
# Fainter marks are the paper's grain, and are not made black.
_FAINTEST_INK = 0.12


def ink_of(line: Grey) -> Floats:
    """0 for paper, 1 for the darkest strokes."""
    reach = max(3, line.shape[0] // 3)
    paper = cv2.blur(
        cv2.morphologyEx(line, cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8)), (reach, reach)
    )
    ink = 1 - line.astype(np.float32) / np.maximum(paper, 1)
    grain, darkest = np.percentile(ink, (45, 99))
    return np.asarray(np.clip((ink - grain) / max(darkest - grain, _FAINTEST_INK), 0, 1), np.float32)


def resized(picture: NDArray[np.floating], width: int, height: int) -> Floats:
    how = cv2.INTER_AREA if height < picture.shape[0] else cv2.INTER_CUBIC
    return np.asarray(cv2.resize(picture, (width, height), interpolation=how), np.float32)


def model_input(line: Grey) -> Floats:
    """1 for paper and -1 for ink, HEIGHT rows, and a width that the model's strides divide."""
    width = 8 * round(line.shape[1] * HEIGHT / line.shape[0] / 8)
    ink = resized(ink_of(line), min(max(width, 16), MAX_WIDTH), HEIGHT)
    return np.asarray(1 - 2 * ink.clip(0, 1), np.float32)
