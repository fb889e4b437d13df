"""Phone photos, drawn: a sheet on a table, turned, seen at a slant, in uneven light."""

import math

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

TABLES = {
    "walnut": (92, 58, 36),
    "pine": (214, 176, 120),
    "green felt": (40, 96, 62),
    "blue cloth": (70, 100, 170),
    "grey": (150, 150, 150),
    "black": (22, 22, 24),
    "off-white": (226, 224, 216),
}


def letter(size=(840, 1188), lines=24, ink=(30, 30, 60), paper=(250, 245, 230), words="Liebe Mutter"):
    sheet = Image.new("RGB", size, paper)
    text = "\n".join(f"{words}, uns geht es gut, schreibe bald wieder {line}" for line in range(lines))
    font = ImageFont.load_default(size[0] // 32)
    ImageDraw.Draw(sheet).text((size[0] // 9, size[1] // 9), text, fill=ink, font=font, spacing=size[0] // 70)
    return sheet


def table(colour, size, seed=0):
    """With a grain."""
    random = np.random.default_rng(seed)
    grain = cv2.resize(
        random.normal(0, 0.035, (160, 6)).astype(np.float32), size, interpolation=cv2.INTER_CUBIC
    )
    return Image.fromarray(np.clip((1 + grain[..., None]) * np.float32(colour), 0, 255).astype(np.uint8))


def photo_of(sheet, ground="walnut", *, degrees=7, slant=15, size=(1500, 2000), fill=0.7, seed=0):
    """The photo, and the sheet's corners in it. `ground` is one of `TABLES`, or a picture."""
    width, height = size
    scale = fill * min(width / sheet.width, height / sheet.height)
    flat = np.float32([(0, 0), (sheet.width, 0), sheet.size, (0, sheet.height)])
    turn, tilt, distance = math.radians(degrees), math.radians(slant), 0.62 * math.hypot(width, height)
    x, y = ((flat - flat.mean(axis=0)) * scale).T
    x, y = x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn)
    nearness = distance / (distance - y * math.sin(tilt))
    corners = np.float32([x * nearness + width / 2, y * math.cos(tilt) * nearness + height / 2]).T

    pixels = np.array(table(TABLES[ground], size, seed) if isinstance(ground, str) else ground)
    matrix = cv2.getPerspectiveTransform(flat - 0.5, corners - 0.5)
    paper = np.asarray(sheet.convert("RGB"))
    cv2.warpPerspective(paper, matrix, size, pixels, cv2.INTER_CUBIC, cv2.BORDER_TRANSPARENT)
    light = cv2.resize(np.float32([[1, 0.93], [0.9, 0.78]]), size)[..., None]
    noise = np.random.default_rng(seed).standard_normal((height, width, 1), np.float32) * 3
    pixels = np.clip(cv2.GaussianBlur(pixels, (3, 3), 0.6) * light + noise, 0, 255).astype(np.uint8)
    return Image.fromarray(pixels), list((corners / size).flat)
