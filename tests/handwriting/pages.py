"""Pages in the hands of invented writers."""

import numpy as np
import pytest
from PIL import Image

from document.handwriting import files

if not files.available():
    pytest.skip("onnxruntime is not installed", allow_module_level=True)

from document.handwriting._training.pen import Writer
from document.handwriting.distort import as_picture

LETTER = (
    "Liebe Mutter, wir sind gestern",
    "gut in der Stadt angekommen und",
    "haben eine Wohnung gefunden.",
    "Die Kinder sind alle gesund.",
)


def neat_writer(seed=1):
    writer = Writer(np.random.default_rng(seed))
    vars(writer).update(latin=False, schooled=True, haste=0.2, tall=1.2, deep=1.1, wide=1.2, gap=5)
    vars(writer).update(slant=0.2, rounded=0, lifts=0, flat=1, doubles_by_bar=False)
    return writer


def written(text, writer=None):
    return Image.fromarray(as_picture((writer or neat_writer()).write(text)))


def page_of(lines, size=(900, 420)):
    page, writer = Image.new("L", size, 255), neat_writer()
    for row, text in enumerate(lines):
        page.paste(written(text, writer), (50, 50 + 72 * row))
    return page
