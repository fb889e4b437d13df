"""Draws a letter of the example family on a sheet of old paper, so that the project ships no pictures."""

import io
import textwrap
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont, ImageOps

_WIDTH, _MARGIN, _LINE = 1240, 130, 66
_INK = (48, 44, 74)


def draw_letter(text: str, *, dateline: str, stamp: str, font_path: Path) -> bytes:
    """A JPEG."""
    lines = [line for paragraph in text.splitlines() for line in textwrap.wrap(paragraph, 50) or [""]]
    height = max(880, (len(lines) + 4) * _LINE + 2 * _MARGIN)
    shade = Image.radial_gradient("L").resize((_WIDTH, height))
    sheet = ImageOps.colorize(shade, black=(244, 235, 212), mid=(240, 229, 202), white=(226, 209, 172))
    pen, font = ImageDraw.Draw(sheet), ImageFont.truetype(font_path, 40)
    pen.line((0, height // 2, _WIDTH, height // 2 + 4), fill=(226, 212, 180), width=3)
    pen.text((_WIDTH - _MARGIN, _MARGIN), dateline, _INK, font, anchor="ra")
    for number, line in enumerate(lines, start=2):
        pen.text((_MARGIN, _MARGIN + number * _LINE), line, _INK, font)
    pen.text((_WIDTH // 2, height - 60), stamp, (150, 70, 50), ImageFont.truetype(font_path, 26), anchor="mm")
    jpeg = io.BytesIO()
    sheet.save(jpeg, "JPEG", quality=82)
    return jpeg.getvalue()
