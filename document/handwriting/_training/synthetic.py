"""Lines drawn from running text."""

import re
from pathlib import Path

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFont

from document.handwriting.ink import Floats, resized

HEIGHT = 64


def some_words(words: list[str], random: Generator) -> str:
    start = random.integers(len(words) - 20)
    length = random.integers(14, 36)
    text = ""
    for word in words[start : start + 20]:
        # Capitals are rare in running text, and vary most between hands.
        text += (word[0].upper()[0] + word[1:] if random.random() < 0.08 else word) + " "
        if len(text) > length:
            break
    text = text[:48].strip()
    if random.random() < 0.15 and text[-5:].isalpha():
        return text[:-2] + "-"
    return text


def with_long_s(text: str) -> str:
    """The old scripts have a round s only at the end of a word or of a part of it."""
    return re.sub(r"(?<!\b[Aa]u)s(?=[aeiouäöücpst])", "ſ", text)


def set_in(font_file: Path, text: str, random: Generator) -> Floats:
    font = ImageFont.truetype(font_file, 90)
    _, top, _, bottom = font.getbbox("Hfgh", anchor="ls")
    height = int((bottom - top) * random.uniform(1.1, 1.5))
    picture = Image.new("L", (int(font.getlength(text)) + 50 * text.count(" ") + 80, height))
    left = 20.0
    for word in text.split():
        baseline = (height - top - bottom) / 2 + random.normal(0, 1.5)
        ImageDraw.Draw(picture).text((left, baseline), word, 255, font, anchor="ls")
        left += font.getlength(word) + random.uniform(20, 50)
    ink = np.asarray(picture, np.float32)[:, : int(left)] / 255
    return resized(ink, ink.shape[1] * HEIGHT // height + 1, HEIGHT)
