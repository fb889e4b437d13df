"""Typescript and print, which PP-OCRv6's recogniser reads best as it comes."""

from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from document.handwriting import files
from document.handwriting.alphabet import CLASS_OF, CLASSES, spell
from document.handwriting.ink import HEIGHT, MAX_WIDTH, Grey, resized
from document.handwriting.language import Language
from document.handwriting.layers import Array
from document.handwriting.results import Word
from document.handwriting.runtime import Graph
from document.handwriting.search import best_words, clearness

# Print has shorter ascenders than handwriting, so the top and foot of a line's picture are cut off.
_TRIM = 8
_PIXELS_A_CHARACTER = 18
# The recogniser takes Fraktur's long s for an f, and is never quite sure of that typeface.
_MAY_BE_FRAKTUR_BELOW = 0.93


class Print:
    def __init__(self) -> None:
        self._graph = Graph(files.packaged(files.BASE))
        known = ["", *self._graph.note("character").split("\n"), " "]
        self._kept = [number for number, character in enumerate(known) if _is_european(character)]
        self._characters = [known[number] for number in self._kept]
        self._folding = np.zeros((len(self._kept), CLASSES), np.float32)
        for number, character in enumerate(self._characters):
            ours = character if character in CLASS_OF else spell(character)
            self._folding[number, CLASS_OF.get(ours, 0)] = 1
        self._squeeze = 1.0
        self._long_s = False

    def adapt(self, samples: list[Grey]) -> float:
        """Prepares for the page that these lines are from, and tells how clearly it reads them."""
        self._squeeze = 1
        shares = np.vstack([self.shares(sample) for sample in samples])
        clear = self.clearness(shares)
        # A typewriter's wide letters take twice the time and read no better.
        self._squeeze = float(
            np.clip(_PIXELS_A_CHARACTER * len(self._plain(shares)) / (8 * len(shares)), 0.6, 1)
        )
        self._long_s = clear < _MAY_BE_FRAKTUR_BELOW
        return clear

    def shares(self, line: Grey) -> Array:
        line = line[_TRIM:-_TRIM]
        width = int(np.clip(line.shape[1] * self._squeeze * HEIGHT / len(line), 16, MAX_WIDTH))
        picture = resized(line.astype(np.float32), width, HEIGHT) / 127.5 - 1
        return np.asarray(self._graph(np.repeat(picture[None, None], 3, 1))[0][:, self._kept])

    def clearness(self, shares: Array) -> float:
        return clearness(self._folded(shares))

    def words(self, shares: Array, language: Language, before: str) -> tuple[Word, ...]:
        folded = self._folded(shares)
        if self._long_s:
            moved = folded[:, CLASS_OF["f"]] / 3
            folded[:, CLASS_OF["f"]] -= moved
            folded[:, CLASS_OF["s"]] += moved
        words = best_words(folded, language, before)
        # Accents and signs that the language model lacks come back where both agree on the rest.
        between = (round((left.end + right.start) / 2 * len(shares)) for left, right in pairwise(words))
        seen = (self._plain(part) for part in np.split(shares, list(between)))
        return tuple(
            replace(word, text=plain) if spell(plain) == word.text else word
            for word, plain in zip(words, seen, strict=False)
        )

    def _folded(self, shares: Array) -> Array:
        return np.asarray(np.maximum(shares @ self._folding, 1e-12))

    def _plain(self, shares: Array) -> str:
        return "".join(self._characters[number] for number, _ in groupby(shares.argmax(1))).strip()


def _is_european(character: str) -> bool:
    return character < "\u0180" or character in "€†–—„“”‚‘’"
