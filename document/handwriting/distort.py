"""Makes a line look as if another hand had written it, with another pen, on other paper."""

import cv2
import numpy as np
from numpy.random import Generator

from document.handwriting.ink import Floats, Grey, resized


def as_picture(ink: Floats) -> Grey:
    return np.asarray(255 - 220 * ink.clip(0, 1), np.uint8)


def reshaped(ink: Floats, random: Generator, strength: float = 1.0) -> Floats:
    """Another slant, width and size, a wandering baseline, and letters that wobble."""
    height, width = ink.shape
    slant = random.uniform(-0.45, 0.3) * strength
    stretch = np.exp(random.uniform(-0.3, 0.15) * strength)
    zoom = np.exp(random.uniform(-0.15, 0.25) * strength)
    margin = abs(slant) * height / 4 + random.uniform(0, 8)
    shape = (height, int(width * stretch + 2 * margin) + 1)

    rows, columns = np.indices(shape, np.float32)
    rows = (rows - height / 2) / zoom
    # Small letters grow or shrink against the tall ones.
    rows -= random.uniform(-0.2, 0.4) * strength * rows * np.exp(-((rows / (0.3 * height)) ** 2))
    wobble = random.uniform(0.3, 1.5) * strength
    x = (columns - margin + slant * rows) / stretch
    x += wobble * _waves(shape, 14, 12, random) + 2 * strength * _waves(shape, height, 30, random)
    y = rows + height / 2 + random.normal(0, 2) * strength
    y += wobble * _waves(shape, 20, 16, random) + 1.8 * strength * _waves(shape, 9 * height, 130, random)
    return np.asarray(
        cv2.remap(ink, x.astype(np.float32), y.astype(np.float32), cv2.INTER_LINEAR), np.float32
    )


def with_other_pen(ink: Floats, random: Generator) -> Floats:
    height, width = ink.shape
    choice = random.random()
    if choice < 0.5:
        large = resized(ink, 2 * width, 2 * height)
        nib = np.ones(random.integers(2, 4, 2), np.uint8)
        changed = cv2.dilate(large, nib) if choice < 0.35 else (cv2.erode(large, nib) + 0.6 * large) / 1.3
        ink = resized(np.asarray(changed, np.float32), width, height)
    if random.random() < 0.3:
        # A pencil knows no hairlines, and skips over the paper's grain.
        ink = np.minimum(2 * ink, 1) * (0.7 + 0.17 * _waves(ink.shape, 2, 2, random))
    return np.clip(ink * (1 + random.uniform(0, 0.25) * _waves(ink.shape, 30, 40, random)), 0, 1)


def on_other_paper(ink: Floats, other: Floats, random: Generator, crowded: float = 0.3) -> Floats:
    """With lines of `other` above, below and showing through, with ruling, underlining and blur."""
    height, width = ink.shape
    other = np.tile(resized(other, other.shape[1], height), (1, width // other.shape[1] + 1))
    if random.random() < crowded:
        distance = random.uniform(0.5, 0.85) * height
        for side in (-1, 1):
            move = np.array([[1, 0, -random.uniform(0, other.shape[1] - width)], [0, 1, side * distance]])
            ink = np.maximum(ink, cv2.warpAffine(other, move, (width, height)))
    if random.random() < 0.2:
        back = np.roll(other[:, width - 1 :: -1], random.integers(height), 0)
        ink = np.maximum(ink, random.uniform(0.1, 0.4) * cv2.GaussianBlur(back, (0, 0), 1.3))
    if random.random() < 0.2:
        ink = np.maximum(ink, _ruling(ink.shape, random))
    if random.random() < 0.08:
        left, right = np.sort(random.integers(width, size=2)).tolist()
        above, below = (random.uniform(0.66, 0.8, 2) * height).astype(int).tolist()
        ink = np.asarray(cv2.line(ink.copy(), (left, above), (right, below), 0.9, 2), np.float32)
    if random.random() < 0.35:
        ink = np.asarray(cv2.GaussianBlur(ink, (0, 0), random.uniform(0.5, 1.3)), np.float32)
    return (ink + random.uniform(0, 0.04) * _waves(ink.shape, 2, 2, random)).astype(np.float32)


def _ruling(shape: tuple[int, ...], random: Generator) -> Floats:
    lines = np.zeros(shape, np.float32)
    gap = int(random.uniform(0.22, 1) * shape[0])
    lines[int(random.uniform(0.55, 0.8) * shape[0]) % gap :: gap] = 1
    if random.random() < 0.3:
        lines[:, random.integers(gap) :: gap] = 1
    return lines * np.float32(random.uniform(0.2, 0.8))


def _waves(shape: tuple[int, ...], tall: int, wide: int, random: Generator) -> Floats:
    """Smooth noise whose hills are about so many pixels tall and wide."""
    hills = random.standard_normal((shape[0] // tall + 1, shape[1] // wide + 2), np.float32)
    return np.asarray(cv2.resize(hills, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC), np.float32)
