"""The recogniser of single lines: the shipped network and language model, or one writer's version of them."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from document.handwriting import files
from document.handwriting.hand import Hand, UnusableHandError
from document.handwriting.ink import Grey, model_input
from document.handwriting.language import Language, Ngrams
from document.handwriting.layers import Array, Top, Weights, softmax
from document.handwriting.runtime import Graph


class Model:
    def __init__(self, hand: Hand | None = None, preferred: Iterable[str] = (), folder: Path = files.SHIPPED):
        if hand and hand.base != files.fingerprint(folder):
            raise UnusableHandError("learnt on another model")
        self._front = Graph(folder / files.FRONT)
        self.top = Top(hand.weights if hand else top_weights(folder))
        self.german = Ngrams(np.load(folder / files.LANGUAGE))
        own_text, own_share = (hand.text, hand.share) if hand else ("", 0.0)
        self.language = Language(self.german, own_text, own_share, preferred)

    def features(self, line: Grey) -> Array:
        return np.asarray(self._front(model_input(line)[None])[0])

    def shares(self, line: Grey) -> Array:
        """The probability of each class in each frame."""
        scores, _ = self.top(self.features(line))
        return softmax(scores)


def top_weights(folder: Path) -> Weights:
    return {name: weight.astype(np.float32) for name, weight in np.load(folder / files.TOP).items()}
