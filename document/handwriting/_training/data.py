"""The public sets of lines and texts, and which of their hands are held out."""

import io
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from document.handwriting.alphabet import spell
from document.handwriting.ink import Grey

SETS = {
    "swiss": ("de-swiss-federal-council",),
    "french": ("fr-testaments-de-poilus", "fr-cremma-mss-19", "fr-cremma-mss-20"),
    "modern": ("de-dhsd-modern-words",),
    "peraire": ("fr-peraire",),
}
# The largest volume and the one writer with many pages show what learning one hand brings.
_KEPT_FOR_LEARNING = ("doc51515", "doc51010", "lucien-peraire")


@dataclass(frozen=True)
class Sample:
    stored: bytes
    page: str
    hand: str
    text: str

    @property
    def held_out(self) -> bool:
        return self.hand in _KEPT_FOR_LEARNING or zlib.crc32(self.hand.encode()) % 20 == 0

    def picture(self) -> Grey:
        return np.asarray(Image.open(io.BytesIO(self.stored)).convert("L"))


def samples(folder: Path, name: str, *, held_out: bool) -> list[Sample]:
    found = []
    for file in SETS[name]:
        with zipfile.ZipFile(folder / "lines" / f"{file}.zip") as archive:
            for row in archive.read("lines.tsv").decode().splitlines()[1:]:
                image, page, hand, text = row.split("\t")
                found.append(Sample(archive.read(image), page, hand, spell(text)))
    return [sample for sample in found if sample.text and sample.held_out == held_out]


def paragraphs(folder: Path) -> list[str]:
    """Running German text."""
    rows = (
        row for file in sorted(folder.glob("texts/*.txt")) for row in file.read_text("utf-8").splitlines()
    )
    return [text for text in map(spell, rows) if text]
